AC_INIT([aspik], [0.1.0])
AC_CONFIG_SRCDIR([src/core/term.h])
: "${CFLAGS=-O2 -g}"
AC_PROG_CC

# Everything is looked for before stopping, so that one run names every missing package.
missing=
# NEED_PROGRAM(VARIABLE, programs, Debian package)
AC_DEFUN([NEED_PROGRAM], [
  AC_CHECK_PROGS([$1], [$2])
  AS_IF([test -z "$$1"], [missing="$missing $3"])])
# FIND_LIBRARY(pkg-config name, variable for its linker flags, if found, if not found)
AC_DEFUN([FIND_LIBRARY], [
  AC_MSG_CHECKING([for $1])
  AS_IF([test -n "$PKG_CONFIG" && $PKG_CONFIG --exists $1],
    [AC_MSG_RESULT([yes])
     for flag in `$PKG_CONFIG --cflags-only-I $1`; do
       CPPFLAGS="$CPPFLAGS -isystem ${flag@%:@-I}"
     done
     $2="$$2 `$PKG_CONFIG --libs $1`"
     $3],
    [AC_MSG_RESULT([no])
     $4])])
# NEED_LIBRARY(pkg-config name, Debian package)
AC_DEFUN([NEED_LIBRARY], [FIND_LIBRARY([$1], [LIBS], [], [missing="$missing $2"])])
# OPTIONAL_LIBRARY(option, pkg-config name, Debian package, macro, what is lost without it)
AC_DEFUN([OPTIONAL_LIBRARY], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [build without $5])])
  AS_IF([test "$with_$1" != no],
    [FIND_LIBRARY([$2], [COMMAND_LIBS], [FEATURES="$FEATURES -D$4"],
      [AS_IF([test "$with_$1" = yes], [missing="$missing $3"],
        [AC_MSG_WARN([building without $5: install $3 to have it])])])])])

NEED_PROGRAM([BISON], [bison], [bison])
NEED_PROGRAM([FLEX], [flex], [flex])
NEED_PROGRAM([PKG_CONFIG], [pkg-config pkgconf], [pkgconf])
NEED_LIBRARY([bdw-gc], [libgc-dev])
NEED_LIBRARY([gmp], [libgmp-dev])
NEED_LIBRARY([isl], [libisl-dev])
NEED_LIBRARY([libutf8proc], [libutf8proc-dev])
NEED_LIBRARY([jansson], [libjansson-dev])
OPTIONAL_LIBRARY([libedit], [libedit], [libedit-dev], [HAVE_LIBEDIT], [line editing in aspik pt])
OPTIONAL_LIBRARY([microhttpd], [libmicrohttpd], [libmicrohttpd-dev], [HAVE_MICROHTTPD],
  [aspik serve])
AS_IF([test -n "$missing"], [AC_MSG_ERROR([missing packages (Debian's names):$missing
./quickstart installs them.])])

AC_ARG_ENABLE([sanitizers],
  [AS_HELP_STRING([--enable-sanitizers], [build with AddressSanitizer and UBSan])])
AS_IF([test "$enable_sanitizers" = yes],
  [CFLAGS="$CFLAGS -fsanitize=address,undefined -fno-sanitize-recover=all"])

AC_SUBST([FEATURES])
AC_SUBST([COMMAND_LIBS])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT
