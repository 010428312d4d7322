/** What calls do that are not of the notebook's own functions, going by their names. */

/** Methods that change the object that they are called on. */
export const CHANGES_ITS_OBJECT =
  /^(?:push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|clear|delete|next|return|append|update|enqueue|dequeue|getOrInsert\w*|(?:set|add|insert|remove)(?:[A-Z]\w*)?)$/;

/** Functions that change their first argument. */
export const CHANGES_ITS_ARGUMENT =
  /^(?:(?:Object|Reflect)\.(?:assign|set\w*|define\w+|deleteProperty|freeze|seal)|(?:\w+\.)?(?:shuffle|quickselect))$/;

/** Calls that are made for their output, so that a result which is dropped is no sign of a change. */
export const ONLY_SHOWS =
  /^(?:console\.\w+|assert(?:\.\w+)?|display|interact|table|play|download|test|bench)$|\.(?:print|show|log|write|forEach|then|catch)$/;

export const STORES_ITS_ARGUMENTS = /^(?:push|unshift|splice|fill|set|add|getOrInsert)$/;

export const GIVES_AN_ELEMENT = /^(?:at|find|findLast|get|getOrInsert\w*|pop|shift)$/;

export const GIVES_ITS_OBJECT = /^(?:sort|reverse|fill|copyWithin|set|add|subarray)$/;

/** Calls whose result holds nothing of what they were given. */
export const GIVES_A_COPY =
  /^(?:structuredClone|String|Number|Boolean|(?:JSON|Math)\.\w+|Object\.keys)$|\.(?:join|includes|indexOf|some|every|has|to(?!Sorted|Reversed|Spliced|Array)[A-Z]\w*)$/;

/** Calls whose result is two levels of new containers, around what they were given. */
export const GIVES_GROUPS = /^(?:entries|group\w*|rollups?)$/;
