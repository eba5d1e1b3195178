// Under the POSIX locale Chromium calls its language "en-US@posix". Intl refuses that, and uPlot hands it
// to Intl as it loads, so this must run first.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}
