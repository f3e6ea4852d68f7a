/** Text for XML or HTML, in an element or a quoted attribute. What XML 1.0 cannot hold becomes U+FFFD. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"\r]|[^\t\n -\uFFFD]/g, (character) =>
    '&<>"\r'.includes(character) ? `&#${character.charCodeAt(0)};` : '\uFFFD',
  );
}
