// For a program with hundreds of rules and no numeric loops, gcc's -O1 with these few passes gives
// code as fast as -O2 does, in little more than half the time. It has to precede every header.
#if defined(__OPTIMIZE__) && defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("O1", "strict-aliasing", "reorder-blocks-algorithm=stc", "ipa-ra")
#pragma GCC optimize("tree-switch-conversion", "inline-small-functions", "align-loops")
#endif
