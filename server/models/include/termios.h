// POSIX: terminals.
#ifndef __ALIASLENS_TERMIOS_H
#define __ALIASLENS_TERMIOS_H
typedef unsigned char cc_t;
typedef unsigned tcflag_t, speed_t;
#define NCCS 32
#define VTIME 5
#define VMIN 6
#define BRKINT 02
#define INPCK 020
#define ISTRIP 040
#define ICRNL 0400
#define IXON 02000
#define OPOST 01
#define CS8 060
#define ISIG 01
#define ICANON 02
#define ECHO 010
#define IEXTEN 0100000
#define TCSANOW 0
#define TCSADRAIN 1
#define TCSAFLUSH 2
struct termios { tcflag_t c_iflag, c_oflag, c_cflag, c_lflag; cc_t c_line, c_cc[NCCS]; speed_t c_ispeed, c_ospeed; };
int tcgetattr(int, struct termios *), tcsetattr(int, int, const struct termios *), tcflush(int, int), tcdrain(int);
#endif
