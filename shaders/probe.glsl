// Put before a shader that is being debugged. The names in capitals come from scrutiny.hpp.
//
// Each fragment on the probed pixel has a header:
//   its item, its surface, the samples that it covers, 0
//   its depth, whether it ran to its end, whether records were left out, 0
//   a record for each output
// A record is two entries:
//   its fragment, its site, its shape, its leaf + 65536 * (its array element + 1)
//   its value's bits
// A shape is the count of numbers + 8 * (0 float, 1 int, 2 uint or bool) + 32 * the matrix column.

layout(std430) buffer diorama_Trace {
    uvec4 diorama_counts; // Of fragments, and of records.
    uvec4 diorama_entries[];
};

uniform ivec4 diorama_probe; // The pixel, or -1; the item; the surface.

int diorama_fragment = -1;
uvec2 diorama_written = uvec2(0); // Assignments, and prints.
bool diorama_isFinite = true;
uint diorama_part = 0u;

void diorama_put(int site, uint shape, uvec4 bits) {
    if (diorama_fragment < 0)
        return;
    uint place = uint(diorama_fragment) * HEADER - 2u * uint(site);
    if (site >= 0) {
        // However long the trace, it has the first value that is not finite.
        bool isPrint = uint(site) >= PRINT_FLAG;
        bool isFirstNan = diorama_isFinite && !isPrint && (shape & 24u) == 0u && any(equal(bits >> 23 & 255u, uvec4(255)));
        diorama_isFinite = diorama_isFinite && !isFirstNan;
        diorama_written += uvec2(!isPrint, isPrint);
        bool hasRoom = isFirstNan || (isPrint ? diorama_written.y : diorama_written.x) <= MOST_OF_ONE;
        place = hasRoom ? atomicAdd(diorama_counts.y, 1u) : MOST_RECORDS;
        if (place >= MOST_RECORDS) {
            diorama_written.x = MOST_OF_ONE + 1u;
            return;
        }
        site &= int(PRINT_FLAG) - 1;
        place = FIRST_RECORD + 2u * place;
    }
    diorama_entries[place] = uvec4(diorama_fragment, site, shape, diorama_part);
    diorama_entries[place + 1u] = bits;
}

void diorama_begin(bool isProbed, uint samples, float depth) {
    uint number = isProbed ? atomicAdd(diorama_counts.x, 1u) : MOST_FRAGMENTS;
    if (number >= MOST_FRAGMENTS)
        return;
    diorama_fragment = int(number);
    diorama_entries[number * HEADER] = uvec4(diorama_probe.zw, samples, 0);
    diorama_entries[number * HEADER + 1u].x = floatBitsToUint(depth);
}

void diorama_end(float depth) {
    if (diorama_fragment >= 0)
        diorama_entries[uint(diorama_fragment) * HEADER + 1u] = uvec4(floatBitsToUint(depth), 1, diorama_written.x > MOST_OF_ONE, 0);
}
