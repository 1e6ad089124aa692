import path from 'node:path';

const PROVIDER = /^(gh|github|gitlab|bitbucket|sourcehut|git|https?|\w+\+git):./;
const GITHUB_SHORTHAND = /^\w[\w.-]*\/[\w.-]+([/#].*)?$/;

export const SOURCE_FORMS = 'gh:owner/repo, git:<url or path>, the https URL of a tarball, or ./folder';

/** Whether this says where a template's files are, as opposed to naming an entry of the registry. */
export function isSource(text: string): boolean {
  return isFolderSource(text) || PROVIDER.test(text) || GITHUB_SHORTHAND.test(text);
}

/** A plain folder is the one kind of source that giget does not read. */
export function isFolderSource(source: string): boolean {
  return /^\.\.?[\\/]/.test(source) || path.isAbsolute(source);
}

/** A source's name goes into commits and logs, and a URL's login or query may be a token. */
export function withoutCredentials(text: string): string {
  return text.replace(/(https?:\/\/)[^\s/]*@/g, '$1').replace(/(https?:\/\/[^\s?]*)\?[^\s#]*[^\s#:]/g, '$1');
}
