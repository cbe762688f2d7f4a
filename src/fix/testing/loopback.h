// What both of our QuickFIX programs need: a session that validates against its dictionaries, and an acceptor on
// loopback, since QuickFIX's own listens on every interface.
#include <arpa/inet.h>
#include <csignal>
#include <iostream>
#include <thread>
#include <unistd.h>

#include "quickfix/Session.h"
#include "quickfix/SessionFactory.h"
#include "quickfix/SessionSettings.h"
#include "quickfix/ThreadedSocketConnection.h"

// The arguments are the BeginString, the session layer's dictionary and the application's.
inline FIX::Dictionary validating(const char *role, char **arguments) {
  FIX::Dictionary settings;
  settings.setString("ConnectionType", role);
  settings.setString("StartTime", "00:00:00");
  settings.setString("EndTime", "00:00:00");
  settings.setString("UseDataDictionary", "Y");
  settings.setString("DataDictionary", arguments[2]);
  settings.setString("TransportDataDictionary", arguments[2]);
  settings.setString("AppDataDictionary", arguments[3]);
  settings.setString("DefaultApplVerID", "FIX.5.0SP2");
  return settings;
}

// Prints the port, and exits when the input ends.
inline int acceptOnLoopback(const FIX::SessionID &id) {
  std::signal(SIGPIPE, SIG_IGN);
  std::thread([] {
    std::cin.get();
    _exit(0);
  }).detach();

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
