/** Whether a message has a text that the user gave, as in `should_throw="x"`. Nothing else may test its wording. */
export function hasGivenText(message: string, text: string): boolean {
  // eslint-disable-next-line no-restricted-syntax -- The wording is the user's own choice.
  return message.includes(text);
}
