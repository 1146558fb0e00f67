// Loaded into the measured process, since Node cannot ask a child how much memory it used.
process.on('exit', () => process.stderr.write(`peak-kib ${process.resourceUsage().maxRSS}\n`));
