#pragma once

#include "myotis/comms/command.h"
#include "myotis/comms/messages.h"
#include "myotis/comms/wire.h"
#include "myotis/mapping/ltv_map.h"

// For to_wire() and from_wire(). docs/radio.md lists these layouts; a change to one needs a new kRadioFormat.
namespace myotis {

/// Without the id, which is the packet's sender.
void transfer(Wire& wire, Beacon& beacon);
void transfer(Wire& wire, UavStatus& status);
/// Without the picture, which travels in records of its own.
void transfer(Wire& wire, Hypothesis& hypothesis);
/// Without the sequence number, which is in its record's key.
void transfer(Wire& wire, Command& command);
void transfer(Wire& wire, Acknowledgement& answer);
/// Portals and frontiers that name a segment which the map lacks are not written, and fail a reading.
void transfer(Wire& wire, LtvMap& map);

}  // namespace myotis
