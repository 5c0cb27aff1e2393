// Put before a shader that is being debugged. The names in capitals come from scrutiny.hpp.
//
// Each fragment on the probed pixel has a header:
//   its item, its surface, the samples that it covers, the entry where its lists start
//   its depth, whether it ran to its end, the room for its assignments, the room for its prints
//   a record for each output
// Its list of assignments has two spare records, and its list of prints one. What has no room is written
// there, and the first spare keeps the first value that is not finite.
// A record is two entries:
//   its shape + 256 * its site, then three of its value's words
//   the fourth word, its leaf + 65536 * (its array element + 1)
// A shape is the count of numbers + 8 * (0 float, 1 int, 2 uint or bool) + 32 for a matrix's later columns
// + 64 if the second entry is written.
//
// A driver copies what it calls into each assignment, and its time to compile grows faster than the branches,
// variables and stored words in those copies. So harness.cpp gives scalars and vectors a shorter way than diorama_put.

layout(constant_id = RECORDS_ID) const bool diorama_records = true;

layout(std430) buffer diorama_Trace {
    uvec4 diorama_count; // Of fragments.
    uvec4 diorama_entries[];
};

uniform ivec4 diorama_probe; // The pixel, or -1; the item; the surface.

bool diorama_isProbed = false;
uint diorama_header = 0u;
uvec2 diorama_next = uvec2(0); // These two are entries, for assignments and for prints.
uvec2 diorama_spare = uvec2(0);
uint diorama_largestBits = 0u; // Of any float assigned, shifted past its sign. The top byte is 255 if it is not finite.

uint diorama_takeEntry() {
    diorama_next.x += 2u;
    return min(diorama_next.x - 2u, diorama_spare.x + 2u * uint(diorama_largestBits >= 0xff000000u));
}

void diorama_put(int site, uint part, uint shape, uvec4 bits) {
    uint place = diorama_header - 2u * uint(site);
    if (site >= int(PRINT_FLAG)) {
        place = min(diorama_next.y, diorama_spare.y);
        diorama_next.y += 2u;
    } else if (site >= 0) {
        place = diorama_takeEntry();
        uvec2 larger = max(bits.xy << 1, bits.zw << 1) * uint((shape & 24u) == 0u);
        diorama_largestBits = max(diorama_largestBits, max(larger.x, larger.y));
    }
    bool isLong = part != 0u || (shape & 7u) == 4u;
    if (diorama_records && diorama_isProbed) {
        diorama_entries[place] = uvec4(shape + (isLong ? 64u : 0u) + 256u * (uint(site) % PRINT_FLAG), bits.xyz);
        if (isLong)
            diorama_entries[place + 1u] = uvec4(bits.w, part, 0, 0);
    }
}

void diorama_begin(bool isProbed, uint samples, float depth) {
    uint number = diorama_records && isProbed ? atomicAdd(diorama_count.x, 1u) : MOST_FRAGMENTS;
    if (number >= MOST_FRAGMENTS)
        return;
    uint longOnes = min(number, LONG_TRACES);
    uint start = FIRST_RECORD + longOnes * LONG_LENGTH + (number - longOnes) * SHORT_LENGTH;
    uvec2 room = (number < LONG_TRACES ? LONG_ROOM : SHORT_ROOM) / uvec2(1, PRINTS_SHARE);
    diorama_isProbed = true;
    diorama_header = number * HEADER;
    diorama_next = start + 2u * uvec2(0, room.x + 2u);
    diorama_spare = diorama_next + 2u * room;
    diorama_entries[diorama_header] = uvec4(diorama_probe.zw, samples, start);
    diorama_entries[diorama_header + 1u] = uvec4(floatBitsToUint(depth), 0, room);
}

void diorama_end(float depth) {
    if (diorama_records && diorama_isProbed)
        diorama_entries[diorama_header + 1u].xy = uvec2(floatBitsToUint(depth), 1);
}
