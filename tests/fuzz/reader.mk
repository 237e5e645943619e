FUZZERS += reader
FUZZ_SEEDS_reader = tests/fuzz/reader.seed

build/fuzz/reader: $(srcdir)/tests/fuzz/reader.c build/shop.h
	@mkdir -p $(@D)
	$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer -Ibuild -o $@ $< -lgmp

tidy/tests/fuzz/reader.c: build/shop.h
