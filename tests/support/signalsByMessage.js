// Loaded before the command line. Windows cannot send a signal to one process, so this raises the event that Ctrl+C would.
process.on('message', (signal) => process.emit(signal, signal));
process.channel.unref();
