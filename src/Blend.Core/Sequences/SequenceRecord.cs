namespace Blend.Sequences;

/// <summary>A view of one record of a <see cref="SequenceBatch"/>, valid until the batch next changes.</summary>
internal readonly ref struct SequenceRecord(
    ReadOnlySpan<byte> name, ReadOnlySpan<byte> comment, ReadOnlySpan<byte> bases, ReadOnlySpan<byte> qualities)
{
    /// <summary>The header up to its first white space.</summary>
    public ReadOnlySpan<byte> Name { get; } = name;

    /// <summary>The rest of the header, without the white space around it. For BAM, see <c>BamTags</c>.</summary>
    public ReadOnlySpan<byte> Comment { get; } = comment;

    /// <summary>Upper-case letters, with T in place of U.</summary>
    public ReadOnlySpan<byte> Bases { get; } = bases;

    /// <summary>One Phred+33 character a base, or nothing for FASTA and when qualities are not kept.</summary>
    public ReadOnlySpan<byte> Qualities { get; } = qualities;
}
