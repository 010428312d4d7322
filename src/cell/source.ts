/** Text that a person wrote: a cell, or a file that one imports. */
export interface Source {
  /** `In[3]`, or a path. */
  label: string;
  text: string;
}

export interface Position {
  /** Both count from 1. */
  line: number;
  column: number;
}

/** Leads from a position in compiled code back to what the person wrote. */
export type Locate = (position: Position) => Position | undefined;
