#include "myotis/uav/slam_courier.h"

#include "myotis/slam/slam.h"

namespace myotis {

void SlamCourier::exchange(Time now, NetworkNode& network, bool flight_is_over) {
  while (std::optional<std::vector<Document>> documents = mail_.documents_to_send.take(now)) {
    for (Document& document : *documents) network.publish(document.topic, document.index, std::move(document.bytes));
  }
  // Before the launch nobody takes them, and the network keeps them.
  if (mail_.documents_heard.is_full()) return;
  RadioDelivery delivery{network.take_documents(), flight_is_over};
  std::erase_if(delivery.documents, [](const Document& document) { return !Slam::reads(document.topic); });
  if (delivery.documents.empty() && flight_is_over == has_told_the_end_) return;
  has_told_the_end_ = flight_is_over;
  mail_.documents_heard.post(now, std::move(delivery));
}

}  // namespace myotis
