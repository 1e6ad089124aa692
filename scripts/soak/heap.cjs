// Loaded into the daemon. Resident memory is noisy, and only the heap shows a small leak.
process.on('SIGUSR2', () => console.log(JSON.stringify({ heapBytes: process.memoryUsage().heapUsed })));
