using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Blend.Platform;
using Blend.Sequences;
using static Blend.Indexing.GroupFinder;

namespace Blend.Indexing;

/// <summary>
/// The second pass over a partition's words that builds an <see cref="OverlapTable"/>, after that of a <see cref="GroupFinder"/> for
/// the same thread. One instance serves one thread.
/// </summary>
internal sealed unsafe class GroupLinker(SeedBlocks seeds, OccurrenceLayout layout, int thread)
{
    private const int OccurrencesPerLine = 8;

    private Scratch<SeedGroup> _groups;
    private Scratch<Member> _members;

    /// <summary>Writes the groups' occurrences to the table, and gives each word its final form.</summary>
    public void Link(int partition, Occurrence* table, int cutOff)
    {
        Span<Member> members = ListMembers(partition);
        Span<SeedGroup> groups = ListGroups(members);
        layout.Claim(thread, groups[1..]);
        foreach (ref SeedGroup group in groups[1..])
        {
            group.Later = group.Later < cutOff ? group.Later : -1;
            for (int i = group.Later; i > -OccurrencesPerLine; i -= OccurrencesPerLine)
                Simd.Prefetch(in table[group.Place + i]);
        }
        Boundaries extents = seeds.Extents;
        foreach (ref readonly Member member in members)
        {
            BlockWord word = *member.Word;
            ref SeedGroup group = ref groups[(int)word.Label];
            if (group.Later < 0)
            {
                *member.Word = word.WithLabel(BlockWord.RepetitiveLabel);
                continue;
            }
            table[group.Place] = Occurrence.Of(new Posting(member.Origin + word.Offset, word.StrandBit), extents);
            *member.Word = word.Linked(group.Place++, group.Later--);
        }
    }

    private Span<Member> ListMembers(int partition)
    {
        Span<Member> members = _members.Take(seeds.CountIn(partition) + 1);
        SeedBlock[] blocks = seeds.Blocks;
        fixed (Member* first = members)
        {
            Member* next = first;
            for (int block = 0; block < blocks.Length; block++)
            {
                long origin = blocks[block].Origin;
                foreach (ref BlockWord word in seeds.Fetch(block, partition))
                {
                    *next = new Member((BlockWord*)Unsafe.AsPointer(ref word), origin);
                    next += word.Label != 0 ? 1 : 0;
                }
            }
            return members[..(int)(next - first)];
        }
    }

    // By their numbers, with which the first seeds are now labelled too.
    private Span<SeedGroup> ListGroups(Span<Member> members)
    {
        Span<SeedGroup> groups = _groups.Take((members.Length / 2) + 2);
        ref SeedGroup firstGroup = ref MemoryMarshal.GetReference(groups[1..]);
        uint count = 0;
        foreach (ref readonly Member member in members)
        {
            BlockWord word = *member.Word;
            uint isFirst = word.Label >> FirstMarkBit;
            Unsafe.Add(ref firstGroup, count) = new SeedGroup(member.Origin + word.Offset, (int)(word.Label & BelowFirstMark));
            count += isFirst;
            *member.Word = word.WithLabel((count & (0 - isFirst)) | (word.Label & (isFirst - 1)));
        }
        return groups[..((int)count + 1)];
    }

    /// <summary>A seed that is in a group, and the origin of its block.</summary>
    private readonly struct Member(BlockWord* word, long origin)
    {
        public BlockWord* Word { get; } = word;

        public long Origin { get; } = origin;
    }
}
