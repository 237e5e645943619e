"""Starting `aspik serve` for a test, and calling it."""
import http.client
import json
import subprocess
from urllib.parse import urlsplit

from support import ASPIK, Test


class Server:
    def __init__(self, folder, arguments):
        self.process = subprocess.Popen([ASPIK, "serve", *map(str, arguments)], cwd=folder,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        self.url = urlsplit(self.address)

    def request(self, method, path, body=None, headers=()):
        """(status, headers, body); `path` starts at the server's root."""
        connection = http.client.HTTPConnection("127.0.0.1", self.url.port, timeout=300)
        try:
            connection.request(method, path, body, dict(headers))
            response = connection.getresponse()
            return response.status, response.headers, response.read().decode()
        finally:
            connection.close()

    def post(self, route, **body):
        status, _, text = self.request("POST", f"{self.url.path}api/{route}", json.dumps(body))
        return status, json.loads(text)

    def api(self, route, **body):
        """Calls a route for the current revision."""
        status, answer = self.post(route, revision=self.post("state")[1]["revision"], **body)
        assert status == 200, answer
        return answer

    def kill(self):
        self.process.kill()
        self.process.communicate()


class ServerTest(Test):
    def serve(self, *arguments):
        server = Server(self.folder, arguments)
        self.addCleanup(lambda: server.process.returncode is None and server.kill())
        if not server.address:
            errors = server.process.communicate()[1]
            if "built without libmicrohttpd" in errors:
                self.skipTest("libmicrohttpd is missing")
            self.fail(errors)
        return server
