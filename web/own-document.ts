/** Stands in for linkedom in the bundle: a browser has a document of its own to draw charts in. */
export const parseHTML = () => ({ document });
