#include "tests/released/documents.h"

#include <gmock/gmock.h>

namespace myotis {
namespace {

TEST(ReleasedDocuments, KeysMayBeAddedButNotLostOrChanged) {
  const Json released = yaml_document("{a: 1, b: [{c: x}]}");
  EXPECT_EQ(losses(yaml_document("{a: 1.0, b: [{c: x, d: 2}], e: 3}"), released), "");
  EXPECT_EQ(losses(yaml_document("{a: 2, b: [{d: x}]}"), released), "/a: 1.0 became 2.0\n/b/0/c is gone\n");
  EXPECT_NE(losses(yaml_document("{a: 1, b: []}"), released), "");
  EXPECT_EQ(losses(yaml_document("{a: 2, b: [{c: y}, {c: z}]}"), released, Likeness::kShape), "");
  EXPECT_EQ(losses(yaml_document("{a: x, b: [{}]}"), released, Likeness::kShape),
            "/a: 1.0 became \"x\"\n/b/0/c is gone\n");
  EXPECT_EQ(losses(csv_document("b,c,a\n2,3,1\n"), csv_document("a,b\n1,2\n")), "");
}

}  // namespace
}  // namespace myotis
