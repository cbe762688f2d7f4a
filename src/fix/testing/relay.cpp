// QuickFIX in both roles at once: an acceptor for BOOKCHECK, and an initiator to the loopback port in the fourth
// argument. Each application message is parsed and validated on one session, and written anew on the other. It prints
// the MsgType of each message that it passes on, and each Reject whole.
#include <future>
#include <mutex>

#include "loopback.h"
#include "quickfix/Application.h"
#include "quickfix/MessageStore.h"
#include "quickfix/SocketInitiator.h"

struct Relay : FIX::NullApplication {
  FIX::SessionID front, back;
  std::promise<void> connected;
  std::mutex printing;

  void print(const std::string &line) {
    std::lock_guard<std::mutex> lock(printing);
    std::cout << line << std::endl;
  }

  void onLogon(const FIX::SessionID &session) override {
    if (session == back) connected.set_value();
  }

  void toAdmin(FIX::Message &message, const FIX::SessionID &) override { noteReject(message); }
  void fromAdmin(const FIX::Message &message, const FIX::SessionID &) throw() override { noteReject(message); }

  void noteReject(const FIX::Message &message) {
    if (message.getHeader().getField(35) == "3") print(message.toString());
  }

  void fromApp(const FIX::Message &message, const FIX::SessionID &session) throw() override {
    FIX::Message copy(message);
    std::string type = message.getHeader().getField(35);
    print(type);
    FIX::Session::sendToTarget(copy, session == front ? back : front);
  }
};

int main(int, char **arguments) {
  Relay relay;
  relay.front = FIX::SessionID(arguments[1], "ENGINE", "BOOKCHECK");
  relay.back = FIX::SessionID(arguments[1], "QUICKFIX", "ENGINE");
  FIX::MemoryStoreFactory store;

  FIX::Dictionary dialing = validating("initiator", arguments);
  dialing.setString("HeartBtInt", "30");
  dialing.setString("SocketNodelay", "Y");
  dialing.setString("SocketConnectHost", "127.0.0.1");
  dialing.setString("SocketConnectPort", arguments[4]);
  FIX::SessionSettings settings;
  settings.set(dialing);
  settings.set(relay.back, dialing);
  FIX::SocketInitiator initiator(relay, store, settings);
  initiator.start();
  if (relay.connected.get_future().wait_for(std::chrono::seconds(60)) != std::future_status::ready) _exit(1);

  FIX::SessionFactory(relay, store, nullptr).create(relay.front, validating("acceptor", arguments));
  return acceptOnLoopback(relay.front);
}
