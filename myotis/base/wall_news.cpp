#include "myotis/base/wall_news.h"

namespace myotis {

WallNews wall_news_of(const BaseStation& base) {
  WallNews news{base.network().documents(Topic::kFineWalls)};
  for (SharedDocument& coarse : base.network().documents(Topic::kCoarseWalls)) {
    news.documents.push_back(std::move(coarse));
  }
  for (const auto& [uav, heard] : base.network().teammates()) news.anchors[uav] = base.anchors_of(uav);
  return news;
}

}  // namespace myotis
