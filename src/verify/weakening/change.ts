/** A file before and after a step. A side is undefined where the file is absent. */
export interface Change {
  path: string;
  before?: string;
  after?: string;
}

export interface Finding {
  path: string;
  message: string;
}
