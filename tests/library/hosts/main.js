const trials = import.meta.glob('./*.trial.{js,jsx}');
window.trial = async (file, name, ...values) => (await trials[`./${file}`]())[name](...values);
