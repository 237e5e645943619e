// Reading a command's operands from left to right. Commas between them are optional.
// A function that fails has refused the command, with the place and the command's form.
#ifndef ASPIK_DERIVE_OPERANDS_H
#define ASPIK_DERIVE_OPERANDS_H

#include "derive/attempt.h"

// The next word, which is empty at the end; brackets keep their contents together.
Span operand_peek(const Attempt *attempt);

// Whether no operand is left.
bool operand_is_last(const Attempt *attempt);

// Takes the next word if it is this one, in any letter case.
bool operand_keyword(Attempt *attempt, const char *keyword);

// Takes the next word; NULL if there is none. `what` names it for the message.
const char *operand_word(Attempt *attempt, const char *what);

// Takes a number from 1 up. At the end of the command `number` stays as it is.
bool operand_optional_number(Attempt *attempt, int *number);

// The same before a term: a numeral that an infix symbol follows belongs to the term.
bool operand_number_before_term(Attempt *attempt, int *number);

// Whether the next word is made of digits.
bool operand_is_number(const Attempt *attempt);

// Takes the name of an op that has a definition. Where several have the name, one that `near`
// calls is meant; `near` may be NULL.
Op *operand_op(Attempt *attempt, Term *near);

// Takes all that is left, which must not be empty.
bool operand_rest(Attempt *attempt, const char *what, Span *rest);

// Refuses the command if an operand is left.
bool operand_end(Attempt *attempt);

// Refuses the command for the form of this operand. Returns false.
bool operand_refuse(Attempt *attempt, Span place, const char *message);

// The span without blanks and commas at its ends.
Span span_trimmed(Span span);

#endif
