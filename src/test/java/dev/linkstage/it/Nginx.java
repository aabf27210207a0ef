package dev.linkstage.it;

import dev.linkstage.support.FileTrees;
import dev.linkstage.support.Subprocess;
import dev.linkstage.testing.Tools;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;

/** Debian's nginx on the loopback address, as a store that needs a password for PUT. */
record Nginx(Process process, int port, Path files) implements AutoCloseable {
  private static final String SETTINGS =
      """
      daemon off;
      master_process off;
      pid nginx.pid;
      error_log stderr;
      events {}
      http {
        access_log off;
        client_body_temp_path temp;
        proxy_temp_path temp;
        fastcgi_temp_path temp;
        uwsgi_temp_path temp;
        scgi_temp_path temp;
        server {
          listen 127.0.0.1:%d;
          location / {
            root files;
            dav_methods PUT;
            client_max_body_size 0;
            limit_except GET {
              auth_basic cache;
              auth_basic_user_file users;
            }
          }
        }
      }
      """;

  static Nginx start(Path folder, String user, String password)
      throws IOException, InterruptedException {
    Path system = Path.of("/usr/sbin/nginx");
    Path program = Files.isExecutable(system) ? system : Tools.require("nginx");
    int port = Tools.freePort();
    FileTrees.write(folder.resolve("nginx.conf"), SETTINGS.formatted(port));
    FileTrees.write(folder.resolve("users"), user + ":{PLAIN}" + password + "\n");
    FileTrees.ensureFolder(folder.resolve("files"));
    Process process =
        new ProcessBuilder(
                program.toString(), "-e", "stderr", "-p", folder + "/", "-c", "nginx.conf")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    while (process.isAlive()) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        return new Nginx(process, socket.getPort(), folder.resolve("files"));
      } catch (IOException e) {
        Thread.sleep(20);
      }
    }
    throw new AssertionError(Files.readString(folder.resolve("log")));
  }

  String host() {
    return "127.0.0.1:" + port;
  }

  @Override
  public void close() {
    Subprocess.kill(process);
  }
}
