/** The step that makes a method with dependencies run on today's runtime, as hints word it. */
export const VENDOR_INLINE = "call package with the action 'vendor' and inline: true";
