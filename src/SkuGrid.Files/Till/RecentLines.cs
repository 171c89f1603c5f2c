namespace SkuGrid.Files;

/// <summary>
/// The hashes of the lines of a stretch of a file, numbered from 1. It is asked about every line, so a look-up touches
/// one small table, where a dictionary would touch two large ones.
/// </summary>
internal sealed class RecentLines
{
    // A stretch has fewer lines than fit in this many bits. A slot holds a line's number in them, and above them a part
    // of its hash, which spares nearly all looks at the hash itself.
    private const int NumberBits = 18;
    private const uint NumberMask = (1u << NumberBits) - 1;
    private const int FewestSlots = 64;

    private readonly List<ulong> hashes = [];
    private uint[] slots = new uint[FewestSlots];

    /// <summary>The number of the first line with a hash; 0 if none has it.</summary>
    public int First(ulong hash) => (int)(slots[SlotOf(hash)] & NumberMask);

    public bool IsLine(int number, ulong hash) => number <= hashes.Count && hashes[number - 1] == hash;

    public void Add(ulong hash)
    {
        if (hashes.Count == NumberMask)
        {
            hashes.Clear();
            Array.Clear(slots);
        }

        hashes.Add(hash);
        Index(hashes.Count);
        if (2 * hashes.Count <= slots.Length)
            return;

        slots = new uint[2 * slots.Length];
        for (int number = 1; number <= hashes.Count; number++)
            Index(number);
    }

    private static uint TagOf(ulong hash) => (uint)(hash >> 32) & ~NumberMask;

    private void Index(int number)
    {
        ulong hash = hashes[number - 1];
        int slot = SlotOf(hash);
        if (slots[slot] == 0)
            slots[slot] = TagOf(hash) | (uint)number;
    }

    /// <summary>The slot that has the hash, or else the empty one where it belongs.</summary>
    private int SlotOf(ulong hash)
    {
        int last = slots.Length - 1;
        int slot = (int)(hash & (ulong)last);
        while (slots[slot] != 0 && !Holds(slots[slot], hash))
            slot = (slot + 1) & last;
        return slot;
    }

    private bool Holds(uint slot, ulong hash) =>
        (slot & ~NumberMask) == TagOf(hash) && IsLine((int)(slot & NumberMask), hash);
}
