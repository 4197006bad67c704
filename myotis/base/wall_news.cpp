#include "myotis/base/wall_news.h"

namespace myotis {

WallNews wall_news_of(const BaseStation& base) {
  WallNews news{base.network().documents(Topic::kFineWalls)};
  for (SharedDocument& coarse : base.network().documents(Topic::kCoarseWalls)) {
    news.documents.push_back(std::move(coarse));
  }
  return news;
}

}  // namespace myotis
