using System.Runtime.CompilerServices;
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
    // How far ahead memory is asked for.
    private const int MembersAhead = 32, GroupsAhead = 12;

    private readonly PartitionWords _words = new(seeds.Blocks);
    private Scratch<SeedGroup> _groups;
    private Scratch<Member> _members;
    private Scratch<Occurrence> _gathered;

    /// <summary>Writes the groups' occurrences to the table, and gives each word its final form.</summary>
    public void Link(int partition, NativeBuffer<Occurrence> table, int cutOff)
    {
        Span<Member> members = ListMembers(partition);
        Span<SeedGroup> groups = ListGroups(members);
        layout.Claim(thread, groups);
        int start = 0;
        foreach (ref SeedGroup group in groups)
        {
            (group.Later, group.Gathered) = (group.Later < cutOff ? group.Later : -1, start);
            start += group.Later + 1;
        }

        // Each group has a page of its own in a large table, so its occurrences are gathered first and written together.
        Span<Occurrence> gathered = _gathered.Take(start);
        LinkMembers(members, groups, gathered);
        start = 0;
        for (int i = 0; i < groups.Length; i++)
        {
            int ahead = Math.Min(i + GroupsAhead, groups.Length - 1), size = groups[i].Gathered - start;
            Simd.Prefetch(in table.Pointer[groups[ahead].Place - (groups[ahead].Gathered - groups[Math.Max(0, ahead - 1)].Gathered)]);
            Simd.Prefetch(in table.Pointer[groups[ahead].Place - 1]);
            gathered.Slice(start, size).CopyTo(table.Slice(groups[i].Place - size, size));
            start += size;
        }
    }

    private void LinkMembers(ReadOnlySpan<Member> members, Span<SeedGroup> groups, Span<Occurrence> gathered)
    {
        Boundaries extents = seeds.Extents;
        for (int i = 0; i < members.Length; i++)
        {
            if (i + MembersAhead < members.Length)
            {
                ref readonly Member ahead = ref members[i + MembersAhead];
                Simd.Prefetch(in *ahead.Home);
                Simd.Prefetch(in groups[(int)ahead.Word.Label - 1]);
                extents.PrefetchRangeOf(ahead.Origin + ahead.Word.Offset);
            }
            ref readonly Member member = ref members[i];
            BlockWord word = member.Word;
            ref SeedGroup group = ref groups[(int)word.Label - 1];
            if (group.Later < 0)
            {
                *member.Home = word.WithLabel(BlockWord.RepetitiveLabel);
                continue;
            }
            gathered[group.Gathered++] = Occurrence.Of(new Posting(member.Origin + word.Offset, word.StrandBit), extents);
            *member.Home = word.Linked(group.Place++, group.Later--);
        }
    }

    private Span<Member> ListMembers(int partition)
    {
        Span<Member> members = _members.Take((int)_words.Select(partition) + 1);
        fixed (Member* first = members)
        {
            Member* next = first;
            for (int block = 0; block < _words.BlockCount; block++)
            {
                foreach (ref BlockWord word in _words.In(block, out long origin))
                {
                    BlockWord copy = next->Word = word;
                    next->Home = (BlockWord*)Unsafe.AsPointer(ref word);
                    next->Origin = origin;
                    next += copy.Label != 0 ? 1 : 0;
                }
            }
            return members[..(int)(next - first)];
        }
    }

    // In the order of their numbers, with which the first seeds are now labelled too.
    private Span<SeedGroup> ListGroups(Span<Member> members)
    {
        Span<SeedGroup> groups = _groups.Take((members.Length / 2) + 1);
        uint count = 0;
        foreach (ref Member member in members)
        {
            BlockWord word = member.Word;
            uint isFirst = word.Label >> FirstMarkBit;
            groups[(int)count] = new SeedGroup(member.Origin + word.Offset, (int)(word.Label & BelowFirstMark));
            count += isFirst;
            member.Word = word.WithLabel((count & (0 - isFirst)) | (word.Label & (isFirst - 1)));
        }
        return groups[..(int)count];
    }

    /// <summary>A seed that is in a group: a copy of its word, where that lies in its block, and the block's origin.</summary>
    private struct Member
    {
        public BlockWord Word;
        public BlockWord* Home;
        public long Origin;
    }
}
