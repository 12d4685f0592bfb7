// Lets the headers of a 64-bit glibc be read for the ILP32 target. It would list the functions that always fail.
