#include "syntax/tree.h"

Expression *expression_new(ExpressionKind kind, Extent extent) {
    Expression *expression = NEW(Expression);
    expression->kind = kind;
    expression->extent = extent;
    return expression;
}

Expression *expression_apply(Word name, ExpressionList arguments, Extent extent) {
    Expression *expression = expression_new(EXPRESSION_APPLY, extent);
    expression->apply.name = name;
    expression->apply.arguments = arguments;
    return expression;
}

Expression *expression_infix(Expression *left, Word symbol, Expression *right) {
    ExpressionList operands = expressions_of(left);
    LIST_PUSH(operands, right);
    return expression_apply(symbol, operands, (Extent){left->extent.start, right->extent.end});
}

Expression *expression_numeral(const char *digits, Extent extent) {
    Expression *expression = expression_new(EXPRESSION_NUMERAL, extent);
    expression->digits = digits;
    return expression;
}

Expression *expression_sequence(ExpressionKind kind, ExpressionList elements, Extent extent) {
    if (kind == EXPRESSION_TUPLE && elements.count == 1) {
        elements.items[0]->extent = extent;
        return elements.items[0];
    }
    Expression *expression = expression_new(kind, extent);
    expression->elements = elements;
    return expression;
}

Expression *expression_unary(ExpressionKind kind, Expression *operand, Extent extent) {
    Expression *expression = expression_new(kind, extent);
    expression->operand = operand;
    return expression;
}

Expression *expression_pair(ExpressionKind kind, Expression *left, Expression *right) {
    Expression *expression = expression_new(kind, (Extent){left->extent.start, right->extent.end});
    expression->pair.left = left;
    expression->pair.right = right;
    return expression;
}

Expression *expression_ascribe(ExpressionKind kind, Expression *operand, SortSyntax *sort,
                               Extent extent) {
    Expression *expression = expression_new(kind, extent);
    expression->ascription.operand = operand;
    expression->ascription.sort = sort;
    return expression;
}

Expression *expression_match(ExpressionKind kind, Expression *subject, ArmSyntaxList arms,
                             Extent extent) {
    Expression *expression = expression_new(kind, extent);
    expression->match.subject = subject;
    expression->match.arms = arms;
    return expression;
}

SortSyntax *sort_syntax_new(Word name, SortSyntaxList components) {
    SortSyntax *sort = NEW(SortSyntax);
    *sort = (SortSyntax){name, components};
    return sort;
}

ExpressionList expressions_of(Expression *first) {
    ExpressionList list = {.items = NEW_ARRAY(Expression *, 2), .count = 1, .capacity = 2};
    list.items[0] = first;
    return list;
}
