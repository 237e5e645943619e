ASPIK = aspik
CFLAGS = -O2 -Wall -Wextra
LDLIBS = -lgc -lgmp

build/sort-numbers: main.c build/sorting.o
	$(CC) $(CFLAGS) -Ibuild $(LDFLAGS) -o $@ $^ $(LDLIBS)

# The depfile names every spec that sorting.aspik uses, so a change to any of them is noticed.
build/sorting.c: sorting.aspik
	mkdir -p build
	$(ASPIK) compile $< -o $@ --depfile build/sorting.d

clean:
	rm -rf build

.PHONY: clean
-include build/sorting.d
