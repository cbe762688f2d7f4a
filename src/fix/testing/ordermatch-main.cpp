// Runs QuickFIX's ordermatch application on a loopback socket, since QuickFIX's own acceptor listens on every
// interface. Prints the port, and exits when its input ends.
#include <arpa/inet.h>
#include <csignal>
#include <iostream>
#include <thread>
#include <unistd.h>

#include "Application.h"
#include "quickfix/FileLog.h"
#include "quickfix/MessageStore.h"
#include "quickfix/Session.h"
#include "quickfix/SessionFactory.h"
#include "quickfix/SessionSettings.h"
#include "quickfix/ThreadedSocketConnection.h"

int main() {
  std::signal(SIGPIPE, SIG_IGN);
  std::thread([] {
    std::cin.get();
    _exit(0);
  }).detach();

  FIX::Dictionary settings;
  settings.setString("ConnectionType", "acceptor");
  settings.setString("StartTime", "00:00:00");
  settings.setString("EndTime", "00:00:00");
  settings.setString("UseDataDictionary", "N");
  Application application;
  FIX::MemoryStoreFactory store;
  FIX::FileLogFactory logs(std::string("."));
  FIX::SessionID id("FIX.4.2", "ENGINE", "BOOKCHECK");
  FIX::SessionFactory(application, store, &logs).create(id, settings);

  sockaddr_in address{};
  address.sin_family = AF_INET;
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof address;
  auto *generic = reinterpret_cast<sockaddr *>(&address);
  int listener = socket(AF_INET, SOCK_STREAM, 0);
  if (bind(listener, generic, size) || listen(listener, 8) || getsockname(listener, generic, &size)) return 1;
  std::cout << ntohs(address.sin_port) << std::endl;

  for (;;) {
    FIX::ThreadedSocketConnection connection(accept(listener, nullptr, nullptr), {id}, nullptr);
    while (connection.read()) {
    }
  }
}
