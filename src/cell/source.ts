/** Text that a person wrote: a cell, or a file that one imports. */
export interface Source {
  /** `In[3]`, or a path. */
  label: string;
  text: string;
}
