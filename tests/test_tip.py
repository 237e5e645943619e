"""The reader of TIP problems: what a file means, and how a wrong one is refused."""
from support import Test, add_test

LIST = """
(declare-datatype list (par (a) ((nil) (cons (head a) (tail (list a))))))
(define-fun-rec ++ (par (a) (((x (list a)) (y (list a))) (list a)))
  (match x ((nil y) ((cons z zs) (cons z (++ zs y))))))
(define-fun-rec map (par (a b) (((f (=> a b)) (x (list a))) (list b)))
  (match x ((nil (_ nil b)) ((cons y ys) (cons (@ f y) (map f ys))))))
"""
PEANO = """
(declare-datatype Peano ((Z) (S (before Peano))))
(define-funs-rec ((even ((n Peano)) Bool) (odd ((n Peano)) Bool))
  ((match n ((Z true) ((S m) (odd m)))) (match n ((Z false) ((S m) (even m))))))
"""
NESTED = """
(declare-datatype two (par (a) ((both (one a) (other a)))))
(declare-datatype nest (par (a) ((stop) (more (top a) (under (nest (two a)))))))
(define-fun-rec depth (par (a) (((n (nest a))) Int))
  (match n ((stop 0) ((more x rest) (+ 1 (depth rest))))))
"""

# name: (the verdicts allowed, the file)
GOALS = {
    "polymorphic_goal": ("proved", LIST + """
        (prove (par (t) (forall ((x (list t))) (= (++ x (_ nil t)) x))))"""),
    "false_polymorphic_goal": ("disproved", LIST + """
        (prove (par (t) (forall ((x (list t)) (y (list t))) (= (++ x y) (++ y x)))))"""),
    "lambda": ("proved", LIST + """
        (prove (par (t) (forall ((x (list t))) (= (map (lambda ((y t)) y) x) x))))"""),
    "lambda_that_captures": ("disproved", LIST + """
        (prove (forall ((k Int) (x (list Int))) (= (map (lambda ((y Int)) (+ y k)) x) x)))"""),
    "lambda_in_a_lambda": ("proved", LIST + """
        (prove (forall ((k Int)) (= (map (lambda ((f (=> Int Int))) (@ f 1))
                                         (cons (lambda ((y Int)) (+ y k)) nil))
                                    (cons (+ k 1) nil))))"""),
    "closures_that_wrap_closures": ("disproved", PEANO + """
        (define-fun-rec go ((n Peano) (k (=> Int Int))) Int
          (match n ((Z (@ k 0)) ((S m) (go m (lambda ((r Int)) (@ k (+ r 1))))))))
        (prove (forall ((n Peano)) (< (go n (lambda ((r Int)) r)) 9)))"""),
    "function_variable": ("disproved", LIST + """
        (prove (forall ((f (=> Int Int)) (x (list Int))) (= (map f x) x)))"""),
    "equal_functions_are_not_told_apart": ("proved|unknown", """
        (prove (= (lambda ((x Int)) (+ x x)) (lambda ((x Int)) (* 2 x))))"""),
    "every_function_exists": ("proved|unknown", """
        (prove (exists ((f (=> Int Int))) (= (@ f 0) 77)))"""),
    "mutual_definitions": ("proved", PEANO + """
        (prove (forall ((n Peano)) (= (even (S n)) (odd n))))"""),
    "wrong_selector_has_a_value": ("proved", LIST + """
        (prove (= (* 0 (head (_ nil Int))) 0))"""),
    "wrong_selector_is_unknown": ("disproved", PEANO + "(prove (= (before Z) Z))"),
    "division_by_0_has_a_value": ("proved", "(prove (forall ((x Int)) (= (* 0 (div 1 x)) 0)))"),
    "division_by_0_is_unknown": ("disproved", "(prove (= (mod 1 0) (div 2 0)))"),
    "division_is_euclidean": ("proved", """
        (prove (and (= (div (- 7) 2) (- 4)) (= (mod (- 7) (- 2)) 1) (= (abs (- 3 4 5)) 6)))"""),
    "chains": ("proved", """
        (prove (and (< 1 2 3) (distinct 1 2 3) (not (distinct 1 2 1)) (=> false false false)
                    (xor true true true)))"""),
    "let_is_parallel": ("proved", """
        (prove (let ((x 1) (y 2)) (let ((x y) (y x)) (= (- x y) 1))))"""),
    "assertion_is_an_axiom": ("proved", """
        (declare-sort U 0) (declare-fun f (U) U) (declare-const c U)
        (prove (= (f (f (f (f c)))) c))
        (assert (forall ((x U)) (= (f (f x)) x)))"""),
    "polymorphic_assertion": ("proved", """
        (declare-fun pick (par (a) ((a a) a)))
        (assert (par (a) (forall ((x a) (y a)) (= (pick x y) x))))
        (prove (and (pick true false) (= (pick 1 2) 1)))"""),
    "comparison_at_a_type_variable": ("proved", """
        (define-fun larger (par (t) (((x t) (y t)) t)) (ite (<= x y) y x))
        (prove (forall ((i Int)) (>= (larger i 0) 0)))"""),
    "quantifier_in_a_term": ("proved|unknown", """
        (define-fun big ((n Int)) Bool (exists ((m Int)) (= n (+ 1000 (* m m)))))
        (prove (big 11000))"""),
    "polymorphic_recursion": ("proved", NESTED + """
        (prove (= (depth (more 1 (more (both 2 3) (_ stop (two (two Int)))))) 2))"""),
    "cut_off_instances_give_no_disproof": ("proved|unknown", NESTED + """
        (prove (forall ((n (nest Int))) (>= (depth n) 0)))"""),
    "plain_smt_lib": ("proved", """
        (set-logic ALL) (set-info :source |made up|)
        (declare-datatypes ((tree 0) (forest 0))
          (((node (label Int) (children forest))) ((none) (some (first tree) (rest forest)))))
        (assert (not (forall ((f forest)) (! (or ((_ is none) f) (is-some f)) :named either))))
        (check-sat) (exit)"""),
}

# name: (the place, words of the message, the file)
ERRORS = {
    "unclosed": ("1:15", "end of the file", "(prove (= 1 1)"),
    "unknown_command": ("1:2", "unknown command", "(proof true)"),
    "unclosed_name": ("1:8", "no closing", "(prove |x)"),
    "decimal": ("1:11", "no integer", "(prove (= 1.5 1))"),
    "unknown_name": ("2:3", "unknown name 'x'", "(prove\n  x)"),
    "unknown_sort": ("1:20", "unknown sort 'Real'", "(prove (forall ((x Real)) true))"),
    "wrong_sort": ("1:13", "expected sort int", "(prove (= 1 true))"),
    "goal_is_no_formula": ("1:8", "expected sort bool", "(prove 1)"),
    "argument_count": ("1:8", "takes 1 arguments", "(prove (not true true))"),
    "declared_twice": ("1:38", "declared twice", "(declare-const c Int) (declare-const c Int)"),
    "recursion_needs_rec": ("1:30", "unknown name 'f'", "(define-fun f ((x Int)) Int (f x))"),
    "empty_datatype": ("1:19", "no finite value", "(declare-datatype T ((C (f T))))"),
    "missing_arm": ("2:29", "no arm for 'B'", "(declare-datatype T ((A) (B)))\n"
                    "(define-fun f ((x T)) Bool  (match x ((A true))))"),
    "unused_polymorphic_function": ("1:39", "expected sort a",
                                    "(define-fun f (par (a) (((x a)) a))   1)"),
    "open_type_argument": ("7:11", "does not follow", LIST + "(prove (= nil nil))"),
    "applied_number": ("1:11", "expected a function", "(prove (@ 1 2))"),
    "missing_body": ("1:2", "2 declared, but 1", "(define-funs-rec ((f () Int) (g () Int)) (1))"),
}


class Tip(Test):
    def check_goal(self, verdicts, text):
        path = self.write("problem.smt2", text)
        out = self.aspik("prove", path, "--max-steps", 400000, status=None).out
        last = [line for line in out.splitlines() if not line.startswith(" ")][-1]
        self.assertRegex(last, f"^({verdicts}) goal$")

    def check_error(self, place, words, text):
        self.write("wrong.smt2", text)
        err = self.aspik("check", "wrong.smt2", status=1).err
        self.assertRegex(err, f"^wrong.smt2:{place}: error: .*{words}")

    def test_functions_can_be_evaluated(self):
        path = self.write("peano.smt2", PEANO)
        self.assertEqual(self.aspik("eval", path, "even(S(S(Z)))", "odd(4)").out, "true\nfalse\n")

    def test_deep_nesting_is_read(self):
        depth = 20000
        self.aspik("check", self.write("deep.smt2", f"(prove {'(not ' * depth}true{')' * depth})"))


for name, case in GOALS.items():
    add_test(Tip, name, Tip.check_goal, *case)
for name, case in ERRORS.items():
    add_test(Tip, f"error_{name}", Tip.check_error, *case)
