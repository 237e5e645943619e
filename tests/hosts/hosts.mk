# clang-tidy needs the generated headers that the hosts include.
tidy/tests/hosts/host.c: build/shop.h build/clash.h
tidy/examples/sort-numbers/main.c: build/sorting.h

build/shop.h build/clash.h: build/%.h: $(srcdir)/tests/hosts/%.aspik aspik
	@./aspik compile --main --no-transform $< -o build/$*.c

build/sorting.h: $(srcdir)/examples/sort-numbers/sorting.aspik aspik
	@./aspik compile --no-transform $< -o build/sorting.c 2>/dev/null
