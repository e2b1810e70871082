/** An include that the site could not show. It becomes a failure at the directive. */
export class IncludeError extends Error {}
