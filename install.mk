# Installing and packing. The binary carries the library and the runtime, so it needs no other file.
PREFIX = $(prefix)
BINDIR = $(PREFIX)/bin
DATADIR = $(PREFIX)/share
MANDIR = $(DATADIR)/man
DOCDIR = $(DATADIR)/doc/aspik
INSTALL = install

MANUAL_PAGE = $(MANDIR)/man1/aspik.1
BASH_COMPLETION = $(DATADIR)/bash-completion/completions/aspik
ZSH_COMPLETION = $(DATADIR)/zsh/site-functions/_aspik
FISH_COMPLETION = $(DATADIR)/fish/vendor_completions.d/aspik.fish
DOCUMENTS = $(call find,README.md doc examples,*.md) $(call find,doc,*.png) $(call find,lib,*) \
	$(foreach name,Makefile main.c *.aspik,$(call find,examples,$(name)))

DIST_NAME = aspik-$(VERSION)
DIST_ITEMS = .ci .clang-format .clang-tidy .flake8 .gitignore .npmrc Makefile.in README.md \
	configure configure.ac doc eslint.config.js examples grammar install.mk lib package.json \
	quickstart scripts src tests

# $(call target,PATH): the path under DESTDIR, as one word of the shell.
quote = '$(subst ','\'',$(1))'
target = $(call quote,$(DESTDIR)$(1))

# $(call install_output,COMMAND,PATH): installs what the command prints. Nothing is left in the
# build folder, which may belong to another user than the one who installs.
install_output = text=$$($(1)) && printf '%s\n' "$$text" | \
	$(INSTALL) -D -m 644 /dev/stdin $(call target,$(2))

.PHONY: install uninstall dist

install: aspik
	$(INSTALL) -D -m 755 aspik $(call target,$(BINDIR)/aspik)
	@$(call install_output,sh $(srcdir)/scripts/manual ./aspik $(srcdir)/doc/aspik.1.in \
		$(call quote,$(DOCDIR)),$(MANUAL_PAGE))
	@$(call install_output,./aspik completion bash,$(BASH_COMPLETION))
	@$(call install_output,./aspik completion zsh,$(ZSH_COMPLETION))
	@$(call install_output,./aspik completion fish,$(FISH_COMPLETION))
	@for file in $(DOCUMENTS); do \
		$(INSTALL) -D -m 644 $(srcdir)/$$file $(call target,$(DOCDIR))/$$file || exit; \
	done

uninstall:
	rm -f $(call target,$(BINDIR)/aspik) $(call target,$(MANUAL_PAGE)) \
		$(call target,$(BASH_COMPLETION)) $(call target,$(ZSH_COMPLETION)) \
		$(call target,$(FISH_COMPLETION))
	@for file in $(DOCUMENTS); do rm -f $(call target,$(DOCDIR))/$$file || exit; done
	@[ ! -d $(call target,$(DOCDIR)) ] || find $(call target,$(DOCDIR)) -type d -empty -delete

# DIST_FOLDER is where the tarball goes.
DIST_FOLDER = .
DIST_PATH = $(call quote,$(DIST_FOLDER)/$(DIST_NAME).tar.gz)
dist:
	tar -czf $(DIST_PATH).part -C $(srcdir) --sort=name --owner=0 --group=0 --numeric-owner \
		--mode=u+w,go=rX --exclude=__pycache__ --exclude='*~' --exclude='examples/*/build' \
		--transform='s,^,$(DIST_NAME)/,S' \
		$(notdir $(wildcard $(addprefix $(srcdir)/,$(DIST_ITEMS)))) \
		|| { rm -f $(DIST_PATH).part; exit 1; }
	@mv $(DIST_PATH).part $(DIST_PATH)
