# `make fuzz` runs libFuzzer on each reader in turn, and stops at the first fault. The input that
# shows it is left in build/fuzz/, and what each run has learned in build/fuzz/corpus/.
#     make fuzz FUZZ='aspik rec' FUZZ_SECONDS=60
FUZZ_CC = clang
FUZZ_FLAGS = -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all
FUZZ_SECONDS = 600
FUZZ = $(FUZZERS)

# These link the tool's library. Other fuzzers add themselves to FUZZERS, with a rule of their own.
TOOL_FUZZERS = aspik rec tip rules script
FUZZERS += $(TOOL_FUZZERS)
FUZZ_SEEDS_aspik = $(call find,lib/specs tests examples,*.aspik)
FUZZ_SEEDS_rec = $(call find,tests,*.rec)
FUZZ_SEEDS_tip = $(call find,tests,*.smt2)
FUZZ_SEEDS_rules = $(call find,lib tests examples,*.rules)
FUZZ_SEEDS_script = $(call find,tests,*.steps) $(call find,lib,*.pt)

FUZZ_COMPILE = $(FUZZ_CC) $(C_OPTIONS) $(FUZZ_FLAGS) -fsanitize=fuzzer-no-link -w -MMD -MP
FUZZ_OBJECTS = $(LIBRARY_OBJECTS:build/%=build/fuzz/objects/%)

.PHONY: fuzz

build/fuzz/objects/%.o: $(srcdir)/%.c | $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -c -o $@ $<

build/fuzz/objects/%.o: build/%.c | $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -c -o $@ $<

build/fuzz/libaspik.a: $(FUZZ_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(TOOL_FUZZERS:%=build/fuzz/%): build/fuzz/%: build/fuzz/objects/tests/fuzz/%.o \
		build/fuzz/objects/tests/fuzz/driver.o build/fuzz/libaspik.a
	$(FUZZ_CC) $(FUZZ_FLAGS) -fsanitize=fuzzer -Wl,--wrap=main -o $@ $^ $(LIBS)

fuzz:
	@set -e; for name in $(FUZZ); do $(MAKE) --no-print-directory fuzz-$$name; done

fuzz-%: build/fuzz/%
	@mkdir -p build/fuzz/corpus/$*
	@for seed in $(FUZZ_SEEDS_$*); do cp $(srcdir)/$$seed build/fuzz/corpus/$*/; done
	ASAN_OPTIONS=detect_stack_use_after_return=0:detect_leaks=0 $< build/fuzz/corpus/$* \
		-max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=60 -rss_limit_mb=4096 \
		-artifact_prefix=build/fuzz/$*- -print_final_stats=1 $(FUZZ_OPTIONS)
