"""An OpenAI-style server on loopback that says and does what a test tells it to.

    with FakeServer(lambda call: "4") as server:
        engine = EngineSettings(backend="server", model="any", base_url=server.url)

`respond(call)` returns the reply's text, or a `Response` for anything else. `server.calls` holds
every request received.
"""

import json
import threading
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Call:
    body: dict
    headers: dict
    # How often this prompt has been sent before.
    repeats: int
    received_at: float
    answered_at: float | None = None

    @property
    def prompt(self):
        return self.body["messages"][-1]["content"]


@dataclass
class Response:
    body: str = ""
    status: int = 200
    headers: dict = field(default_factory=dict)
    # "hang" never answers, "drop" closes the connection, "tear" does so halfway through the body.
    mishap: str | None = None


HANG, DROP = Response(mishap="hang"), Response(mishap="drop")


def completion(content, finish_reason="stop", prompt_tokens=100, **message):
    choice = {"message": {"content": content, **message}, "finish_reason": finish_reason}
    usage = {"prompt_tokens": prompt_tokens, "completion_tokens": len((content or "").split())}
    return Response(json.dumps({"choices": [choice], "usage": usage}))


def error(status, message="", retry_after=None):
    headers = {} if retry_after is None else {"Retry-After": str(retry_after)}
    return Response(json.dumps({"error": {"message": message}}), status, headers)


class FakeServer(ThreadingHTTPServer):
    request_queue_size = 512

    def __init__(self, respond):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.respond = respond
        self.url = f"http://127.0.0.1:{self.server_port}/v1"
        self.calls = []
        self.closing = threading.Event()
        self._lock = threading.Lock()
        self._sent = Counter()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.shutdown()
        self.server_close()

    def record(self, body, headers):
        with self._lock:
            prompt = body["messages"][-1]["content"]
            call = Call(body, headers, self._sent[prompt], time.monotonic())
            self._sent[prompt] += 1
            self.calls.append(call)
        return call


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        # Clients time out and get killed here on purpose.
        with suppress(ConnectionError, json.JSONDecodeError):
            super().handle()

    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        call = self.server.record(body, {key.lower(): value for key, value in self.headers.items()})
        found = self.path == "/v1/chat/completions"
        response = self.server.respond(call) if found else error(404, "Not Found")
        response = completion(response) if isinstance(response, str) else response
        if response.mishap == "hang":
            self.server.closing.wait()
        call.answered_at = time.monotonic()
        self.close_connection = response.mishap is not None
        if response.mishap in ("hang", "drop"):
            return
        data = response.body.encode()
        self.send_response(response.status)
        for name, value in {"Content-Type": "application/json", **response.headers}.items():
            self.send_header(name, value)
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data[: len(data) // 2] if response.mishap == "tear" else data)

    def log_message(self, *_):
        pass
