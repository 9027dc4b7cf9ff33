using System.Collections.Frozen;
using Blend.Platform;

namespace Blend.Sam;

/// <summary>What a query's tag is about, which decides whether it still holds once the query is aligned anew.</summary>
internal enum TagRole
{
    /// <summary>The read as a whole. This is assumed of every tag that is not known.</summary>
    Read,

    /// <summary>An earlier alignment.</summary>
    Alignment,

    /// <summary>An earlier alignment if the record had one. Otherwise the name is in private use for something else.</summary>
    AlignerSpecific,

    /// <summary>Base modifications, which are counted along the read as it was sequenced.</summary>
    Modification,

    /// <summary>One character for each base, in the order of SEQ.</summary>
    PerBaseText,

    /// <summary>One base for each base, on the strand of SEQ.</summary>
    PerBaseCalls,

    /// <summary>An instrument's values along the whole read as it was sequenced: kinetics, or a move table.</summary>
    WholeReadArray,
}

internal static class TagRoles
{
    // Names go with their types, since private names are reused: ts:A is a transcript's strand, and ts:i counts trimmed samples.
    // TS:A is not here, although SAM gives it to aligners: Dorado writes it for the read itself, from the primers that it found.
    private static readonly FrozenDictionary<int, TagRole> Known = new (TagRole Role, string Tags)[]
    {
        (TagRole.Alignment, "AM:i AS:i BQ:Z CC:Z CG:B CM:i CP:i H0:i H1:i H2:i HI:i IH:i"),
        (TagRole.Alignment, "MC:Z MD:Z MQ:i NH:i NM:i PG:Z PQ:i PT:Z SA:Z SM:i UQ:i"),
        (TagRole.Alignment, "cg:Z cm:i cs:Z de:f ds:Z dv:f ms:i nn:i rl:i s1:i s2:i tp:A ts:A zd:i"),
        (TagRole.AlignerSpecific, "X0:i X1:i XA:Z XG:i XM:i XN:i XO:i XS:i XS:A XT:A YS:i YT:Z mc:f mg:f mi:f nM:i pa:f"),
        (TagRole.Modification, "MM:Z ML:B MN:i Mm:Z Ml:B"),
        (TagRole.PerBaseText, "OQ:Z U2:Z BD:Z BI:Z"),
        (TagRole.PerBaseCalls, "E2:Z"),
        (TagRole.WholeReadArray, "fi:B fp:B ri:B rp:B ip:B pw:B sa:B sm:B sx:B mv:B"),
    }.SelectMany(row => row.Tags.Split(' '), (row, tag) => KeyValuePair.Create(Key(tag[0], tag[1], tag[3]), row.Role)).ToFrozenDictionary();

    /// <summary>The role of the tag that starts with <paramref name="name"/>, and has this type in SAM.</summary>
    public static TagRole Of(ReadOnlySpan<byte> name, byte type) => Known.GetValueOrDefault(Key(name[0], name[1], type));

    /// <summary>Appends the value of a per-base tag as it reads on the other strand.</summary>
    public static void AppendReversed(TagRole role, ReadOnlySpan<byte> value, TextBuffer text)
    {
        Span<byte> reversed = text.Extend(value.Length);
        if (role == TagRole.PerBaseCalls)
        {
            Sequences.Bases.ReverseComplementLetters(value, reversed);
            return;
        }
        value.CopyTo(reversed);
        reversed.Reverse();
    }

    private static int Key(int first, int second, int type) => (first << 16) | (second << 8) | type;
}
