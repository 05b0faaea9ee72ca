# The protocols, read from their list. Here a protocol goes by its --cc name.

# One word for each: TWO_PL:2pl:two_pl:locking
PROTOCOL_ROWS := $(shell sed -n 's/^PROTOCOL.\([A-Z0-9_]*\), *"\([^"]*\)", *"\([^"]*\)".*/\1 \2 \3/p' \
    concurrency_control/protocols.def | tr -s ' ' :)

define read_protocol
CC_ALGS += $(word 1,$1)
PROTOCOLS += $(word 2,$1)
name.$(word 1,$1) := $(word 2,$1)
sources.$(word 2,$1) := $(sort $(wildcard concurrency_control/*.c \
    $(patsubst %,concurrency_control/%/*.c,$(wordlist 3,$(words $1),$1))))
defines.$(word 2,$1) := -DCC_ALG=$(word 1,$1) -DCC_NAME='"$(word 2,$1)"' \
    -DCC_TYPES='"concurrency_control/$(word 3,$1)/cc_types.h"'
endef
CC_ALGS :=
PROTOCOLS :=
$(foreach row,$(PROTOCOL_ROWS),$(eval $(call read_protocol,$(subst :, ,$(row)))))

CC_ALG := $(shell awk '$$1 ~ /^.define$$/ && $$2 == "CC_ALG" { print $$3 }' config.h)
CHOSEN := $(name.$(shell echo '$(CC_ALG)' | tr a-z- A-Z_))
ifeq ($(CHOSEN),)
$(error CC_ALG is '$(CC_ALG)', which is no protocol; choose one of $(strip $(CC_ALGS)))
endif

# Those that tests/cli/ runs under the sanitizers; tests/protocol/ runs them all.
SANITIZED_PROTOCOLS := 2pl group-lock silo
