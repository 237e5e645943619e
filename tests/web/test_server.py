"""The server of `aspik serve`: its guards, and that no step is lost."""
import concurrent.futures
import time

from serving import ServerTest

SPEC = """spec S use NAT
  ops double, twice, spin: nat -> nat
  props wrong: all n in nat: twice(n) = n
spec body define ops
  double(n) = n + n
  twice(n) = double(double(n))
  spin(n) = spin(n + 1)
endspec
"""
STEP = "UNFOLD, twice, double, 1"


class Served(ServerTest):
    def setUp(self):
        super().setUp()
        self.spec = self.write("s.aspik", SPEC)
        self.server = self.serve("s.aspik")
        self.root = self.server.url.path

    def status(self, *arguments, **options):
        return self.server.request(*arguments, **options)[0]


class Guards(Served):
    def test_each_run_has_its_own_token_on_loopback(self):
        self.assertRegex(self.server.address, r"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$")
        other = self.serve("s.aspik").url.path
        for path in ("/", "/index.html", other, self.root[:-2] + "/", self.root[:-1] + "x/"):
            self.assertEqual(self.status("GET", path), 403, path)
            self.assertEqual(self.status("POST", path + "api/state", "{}"), 403, path)
        status, headers, page = self.server.request("GET", self.root)
        self.assertEqual(status, 200)
        self.assertIn("default-src 'self'", headers["Content-Security-Policy"])
        self.assertIn("<title>aspik</title>", page)

    def test_host_and_origin_must_be_the_servers(self):
        port = self.server.url.port
        for headers, status in [({"Host": f"elsewhere.test:{port}"}, 403),
                                ({"Host": f"127.0.0.1:{port}.elsewhere.test"}, 403),
                                ({"Origin": "http://elsewhere.test"}, 403),
                                ({"Origin": f"http://127.0.0.1:{port + 1}"}, 403),
                                ({"Origin": "null"}, 403),
                                ({"Origin": f"http://127.0.0.1:{port}"}, 200),
                                ({"Host": f"localhost:{port}"}, 200)]:
            self.assertEqual(self.status("POST", self.root + "api/state", "{}", headers), status,
                             headers)

    def test_requests_are_limited_and_checked(self):
        route = self.root + "api/state"
        self.assertEqual(self.status("POST", route, None, {"Content-Length": "65537"}), 413)
        self.assertEqual(self.status("POST", route, None, {"Transfer-Encoding": "chunked"}), 411)
        self.assertEqual(self.status("POST", route, "{}".ljust(65536)), 200)
        self.assertEqual(self.status("GET", route), 405)
        for body in ("", "[]", "{", b"\xff", "[" * 60000):
            self.assertEqual(self.status("POST", route, body), 400)
        for route, body in [("nothing", {}), ("offers", {"op": 7}), ("history", {"op": "succ"}),
                            ("offers", {"op": "twice", "path": "9.x.99999999999"}),
                            ("places", {"op": "twice", "kind": "guess"})]:
            self.assertEqual(self.server.post(route, revision=1, **body)[0], 404, body)
        self.assertIn("diagnostics", self.server.api("prove", index=1e99))

    def test_no_file_can_be_named(self):
        for name in ("s.aspik", "../s.aspik", "../../../lib/specs/list.aspik", "%2e%2e/http.c"):
            self.assertEqual(self.status("GET", self.root + name), 404, name)
        for line in ("SAVE, other.aspik", "PROTOCOL ON, other.aspik"):
            self.assertFalse(self.server.api("run", line=line)["is_accepted"])
        self.assertFalse((self.folder / "other.aspik").exists())
        self.aspik("serve", "s.aspik", "--script", "s.aspik", status=1)
        self.write("my.rules", "")
        self.aspik("serve", "s.aspik", "--script", "my.rules", "--rules", "my.rules", status=1)

    def test_a_step_for_an_old_page_is_refused(self):
        self.server.api("run", line=STEP)
        self.assertEqual(self.server.post("run", revision=1, line=STEP)[0], 409)

    def test_a_taken_port_is_reported(self):
        result = self.aspik("serve", "s.aspik", "--port", self.server.url.port, status=1)
        self.assertIn("cannot listen", result.err)


class Steps(Served):
    def test_a_killed_server_loses_no_step(self):
        self.write("s.pt", "// why we do this\n")
        self.assertTrue(self.server.api("run", line=STEP)["is_accepted"])
        before = self.server.api("files")
        self.server.kill()
        self.assertEqual(self.serve("s.aspik").api("files"), before)
        self.assertIn("// why we do this", (self.folder / "s.pt").read_text())
        self.aspik("pt", "s.aspik", "--script", "s.pt", "-o", "out.aspik")
        self.assertEqual((self.folder / "out.aspik").read_text(), before["spec"])

    def test_steps_outlast_a_wrong_file(self):
        self.server.api("run", line=STEP)
        self.spec.write_text(SPEC.replace("n + n", "n + m"))
        error = self.server.api("state")["diagnostics"][0]
        self.assertEqual((error["line"], error["excerpt"]["marked"]), (5, "m"))
        self.spec.write_text(SPEC.replace("double(double(n))", "4 * n"))
        self.assertEqual(self.server.api("state")["stalled"], [STEP])
        self.spec.write_text(SPEC)
        self.assertEqual(self.server.api("state")["steps"], [STEP])

    def test_a_step_that_no_longer_applies_is_kept_as_a_comment(self):
        self.server.api("run", line=STEP)
        self.spec.write_text(SPEC.replace("double(double(n))", "4 * n"))
        self.assertTrue(self.server.api("run", line="UNFOLD, spin, spin, 1")["is_accepted"])
        self.assertIn(f"// set aside: {STEP}\n", (self.folder / "s.pt").read_text())
        self.assertEqual(self.server.api("state")["stalled"], [])

    def test_a_script_keeps_its_comments(self):
        first = "/* why\n   so */\nSHOW twice\nunfold twice double  // outer\n"
        script = self.write("s.pt", first + "UNFOLD spin, spin # loops\nQUIT\nELIM spin\n")
        self.assertEqual(len(self.server.api("state")["steps"]), 2)
        self.server.api("run", line="UNDO")
        self.server.api("run", line=STEP)
        self.assertEqual(script.read_text(), f"{first}# loops\n// QUIT\n// ELIM spin\n{STEP}\n")
        self.assertEqual(self.aspik("pt", "s.aspik", "--script", "s.pt").out,
                         self.server.api("files")["spec"])

    def test_undo_before_a_stalled_step_can_be_redone(self):
        self.write("s.pt", f"{STEP}\nUNFOLD twice, gone\n")
        self.server.api("run", line="UNDO")
        self.server.api("run", line="REDO")
        state = self.server.api("state")
        self.assertEqual((state["steps"], state["diagnostics"]), ([STEP], []))

    def test_a_cure_in_a_used_file_is_noticed(self):
        self.write("m.aspik", "spec M use S props p: all n in nat: thrice(n) = n endspec")
        server = self.serve("m.aspik")
        self.assertIsNone(server.api("state")["spec"])
        self.spec.write_text(SPEC.replace("twice", "thrice"))
        self.assertEqual(server.api("state")["spec"], "M")

    def test_a_pasted_step_is_read_as_a_script_is(self):
        reply = self.server.api("run", line="DEFINE\u00a0a\u0308(n) = twice(n) \u2212 1")
        self.assertEqual(reply["step"], "DEFINE \u00e4(n) = twice(n) - 1")
        self.assertIn(" in s.aspik", self.server.api("code")["source"])

    def test_ops_are_told_apart_and_found_in_any_case(self):
        self.write("o.aspik", "spec O use NAT ops öl: nat -> nat öl: bool -> nat\n"
                              "spec body define ops öl(0) = 1 + 1 öl(true) = 1 endspec")
        server = self.serve("o.aspik")
        names = [op["name"] for op in server.api("state", filter="ÖL")["ops"]]
        self.assertEqual(names, ["öl:nat", "öl:bool"])
        self.assertEqual(server.api("run", line="SIMPLIFY öl:nat")["changes"][0]["op"], "öl:nat")

    def test_a_text_of_two_sorts_can_be_bound(self):
        self.write("z.aspik", "spec Z use NAT, INT ops z: -> (nat, int)\n"
                              "spec body define ops z = (1 - 2, 1 - 2) endspec")
        server = self.serve("z.aspik")
        self.assertTrue(server.api("run", line="BIND z, v = 1 - 2")["is_accepted"])
        self.assertEqual(server.api("evaluate", term="z"), {"value": "(0, -1)"})

    def test_names_that_aspik_lacks_survive_a_step(self):
        self.write("t.smt2", "(define-fun my-f ((x-1 Int) (in Int)) Int (* (+ x-1 in) 3))\n"
                             "(prove (forall ((a-b Int)) (= (my-f a-b 0) (* a-b 3))))")
        server = self.serve("t.smt2")
        offers = server.api("offers", op="my-f", path="0")["offers"]
        line = next(offer["line"] for offer in offers if offer["kind"] == "bind")
        self.assertTrue(server.api("run", line=line)["is_accepted"])
        self.assertIn("my-f", server.api("explain", op="my-f")["text"])
        self.aspik("pt", "t.smt2", "--script", "t.pt", "-o", "out.aspik")
        self.assertEqual(self.aspik("eval", "out.aspik", "my_f(1, 4)").out, "15\n")

    def test_a_step_that_cannot_be_saved_is_not_taken(self):
        server = self.serve("s.aspik", "--script", "missing/s.pt")
        reply = server.api("run", line=STEP)
        self.assertIn("cannot be written", reply["diagnostics"][0]["message"])
        self.assertEqual(server.api("state")["steps"], [])

    def test_endless_work_can_be_cancelled(self):
        with concurrent.futures.ThreadPoolExecutor(1) as pool:
            endless = pool.submit(self.server.post, "evaluate", revision=1, term="spin(0)")
            while not endless.done():
                self.server.post("cancel")
                time.sleep(0.02)
        self.assertIn("interrupted", endless.result()[1]["diagnostics"][0]["message"])
        self.assertEqual(self.server.api("evaluate", term="twice(5)"), {"value": "20"})
        self.assertEqual(self.server.api("prove", index=0)["counterexample"][0], "n = 1")

    def test_a_signal_ends_the_run_cleanly(self):
        self.server.process.terminate()
        self.server.process.communicate()
        self.assertEqual(self.server.process.returncode, 0)
