/**
 * One for each line of a chart, and Early-Z has the most. First Okabe and Ito's colour-blind safe set, less its black,
 * in an order that suits a dark ground; then white, a violet and a grey.
 */
export const LINE_COLOURS = [
  '#e69f00',
  '#56b4e9',
  '#cc79a7',
  '#2fbf8f',
  '#f0e442',
  '#ff7440',
  '#ffffff',
  '#8f8fff',
  '#8a8f98',
];
