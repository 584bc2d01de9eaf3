"""Files, processes and digests: what shyre needs of the machine that it runs on."""
