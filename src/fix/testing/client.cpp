// A QuickFIX initiator: logs on to the loopback port that it is given, trades, cancels and logs out, printing each
// thing that it is told.
#include <condition_variable>
#include <iostream>
#include <mutex>
#include <sstream>

#include "quickfix/Application.h"
#include "quickfix/MessageStore.h"
#include "quickfix/Session.h"
#include "quickfix/SessionSettings.h"
#include "quickfix/SocketInitiator.h"
#include "quickfix/fix42/NewOrderSingle.h"
#include "quickfix/fix42/OrderCancelRequest.h"

struct Client : FIX::NullApplication {
  std::mutex mutex;
  std::condition_variable changed;
  bool done = false;

  void order(const FIX::SessionID &session, const char *id, char side, int qty, double price) {
    FIX42::NewOrderSingle message(FIX::ClOrdID(id), FIX::HandlInst('1'), FIX::Symbol("ABC"), FIX::Side(side),
                                  FIX::TransactTime(), FIX::OrdType(FIX::OrdType_LIMIT));
    message.set(FIX::OrderQty(qty));
    message.set(FIX::Price(price));
    FIX::Session::sendToTarget(message, session);
  }

  void cancel(const FIX::SessionID &session, const char *id, const char *original) {
    FIX42::OrderCancelRequest message(FIX::OrigClOrdID(original), FIX::ClOrdID(id), FIX::Symbol("ABC"),
                                      FIX::Side(FIX::Side_BUY), FIX::TransactTime());
    FIX::Session::sendToTarget(message, session);
  }

  void onLogon(const FIX::SessionID &session) override {
    std::cout << "logon" << std::endl;
    order(session, "b", FIX::Side_BUY, 300, 101.1);
    order(session, "s", FIX::Side_SELL, 100, 100);
    cancel(session, "c1", "b");
    cancel(session, "c2", "s");
  }

  void toAdmin(FIX::Message &message, const FIX::SessionID &) override {
    if (message.getHeader().getField(35) == "3") std::cout << "reject " << message << std::endl;
  }

  void fromAdmin(const FIX::Message &message, const FIX::SessionID &) throw() override {
    if (message.getHeader().getField(35) == "5") std::cout << "logout" << std::endl;
  }

  void fromApp(const FIX::Message &message, const FIX::SessionID &) throw() override {
    std::string type = message.getHeader().getField(35);
    std::cout << "35=" << type;
    for (int tag : {11, 150, 32, 31, 151}) {
      if (message.isSetField(tag)) std::cout << " " << tag << "=" << message.getField(tag);
    }
    std::cout << std::endl;
    std::lock_guard<std::mutex> lock(mutex);
    done = type == "9";
    changed.notify_one();
  }
};

int main(int, char **arguments) {
  std::stringstream text;
  text << "[DEFAULT]\nConnectionType=initiator\nStartTime=00:00:00\nEndTime=00:00:00\nUseDataDictionary=N\n"
       << "HeartBtInt=30\nSocketConnectHost=127.0.0.1\nSocketConnectPort=" << arguments[1] << "\n"
       << "[SESSION]\nBeginString=FIX.4.2\nSenderCompID=QUICKFIX\nTargetCompID=ENGINE\n";
  FIX::SessionSettings settings(text);
  Client client;
  FIX::MemoryStoreFactory store;
  FIX::SocketInitiator initiator(client, store, settings);
  initiator.start();
  std::unique_lock<std::mutex> lock(client.mutex);
  bool done = client.changed.wait_for(lock, std::chrono::seconds(60), [&] { return client.done; });
  lock.unlock();
  initiator.stop();
  return done ? 0 : 1;
}
