#pragma once

#include <memory>

#include "myotis/io/recording/packets/raw_packet.h"
#include "myotis/io/recording/recording.h"

namespace myotis {

/// Turns one LiDAR's packets into points. Each packet is shown to starts_sweep(), and then to append().
class SweepDecoder {
 public:
  virtual ~SweepDecoder() = default;

  /// Throws DamagedData for a packet that is not of this LiDAR.
  virtual bool starts_sweep(std::string_view packet) = 0;
  /// Adds the returns. The first of them sets the sweep's stamp, from which their times count in seconds.
  virtual void append(const RawPacket& packet, LoggedCloud& sweep) = 0;
};

/// A log begins and ends in the middle of a sweep. Those two are left out if they have under half of their neighbours'
/// points. `name` is for warnings.
Stream<LoggedCloud> sweeps_of(Stream<RawPacket> packets, std::shared_ptr<SweepDecoder> decoder, const std::string& name,
                              Warnings& warnings);

}  // namespace myotis
