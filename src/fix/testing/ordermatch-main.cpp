// Runs QuickFIX's ordermatch application as ENGINE to BOOKCHECK.
#include "Application.h"
#include "loopback.h"
#include "quickfix/FileLog.h"
#include "quickfix/MessageStore.h"

int main(int, char **arguments) {
  Application application;
  FIX::MemoryStoreFactory store;
  FIX::FileLogFactory logs(std::string("."));
  FIX::SessionID id(arguments[1], "ENGINE", "BOOKCHECK");
  FIX::SessionFactory(application, store, &logs).create(id, validating("acceptor", arguments));
  return acceptOnLoopback(id);
}
