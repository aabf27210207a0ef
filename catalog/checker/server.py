"""A web server on this machine, with and without TLS, for the programs that need one."""

import gzip
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from .tools import run

PAGE = b"a page"


class Page(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        zipped = "gzip" in self.headers.get("Accept-Encoding", "")
        body = gzip.compress(PAGE) if zipped else PAGE
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        if zipped:
            self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: object) -> None:
        pass


class Server(ThreadingHTTPServer):
    def handle_error(self, request: object, client_address: object) -> None:
        """A client that refuses the certificate hangs up, as it should."""


def start(folder: Path) -> dict[str, str]:
    """Serves until this process ends, and returns the variables that tell a program where."""
    request = "req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out certificate.pem"
    names = "-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1,DNS:127.0.0.1"
    run(["openssl", *request.split(), *names.split()], folder)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "certificate.pem", folder / "key.pem")
    plain, secure = Server(("127.0.0.1", 0), Page), Server(("127.0.0.1", 0), Page)
    secure.socket = context.wrap_socket(secure.socket, True, do_handshake_on_connect=False)
    for server in plain, secure:
        threading.Thread(target=server.serve_forever, daemon=True).start()
    return {
        "CHECK_HTTP": f"127.0.0.1:{plain.server_port}",
        "CHECK_HTTPS": f"127.0.0.1:{secure.server_port}",
        "CHECK_CERTIFICATE": str(folder / "certificate.pem"),
        "CHECK_MACHINE_CERTIFICATE": "/etc/ssl/certs/ISRG_Root_X1.pem",
    }
