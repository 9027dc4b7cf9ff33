namespace Blend.Signal.Formats;

/// <summary>The header of one of Arrow's messages, checked for the counts that Arrow would allocate by without a doubt.</summary>
internal readonly record struct ArrowMessage(bool IsRecordBatch, long BodyLength)
{
    // Field numbers and enumeration values, from Arrow's Message.fbs and Schema.fbs.
    private const int MessageKind = 1, MessageHeader = 2, MessageBodyLength = 3, MessageMetadata = 4;
    private const int SchemaFields = 1, SchemaMetadata = 2, FieldType = 2, FieldChildren = 5, FieldMetadata = 6;
    private const int DictionaryData = 1, BatchNodes = 1, BatchCompression = 3;
    private const byte Schema = 1, DictionaryBatch = 2, RecordBatch = 3, UnionType = 14, LargeListType = 21;

    // POD5's widest table has about fifty. The limit also bounds how deep they nest.
    private const int MaxFields = 500;

    public static ArrowMessage Check(byte[] bytes, long room)
    {
        var message = FlatTable.Root(bytes);
        long bodyLength = message.Scalar<long>(MessageBodyLength);
        byte kind = message.Scalar<byte>(MessageKind);
        if (bodyLength < 0 || bodyLength > room || kind is < Schema or > RecordBatch)
            throw FlatTable.Damaged();

        CheckMetadata(message, MessageMetadata);
        FlatTable header = message.Table(MessageHeader);
        if (kind == Schema)
            CheckSchema(header);
        else
            CheckBatch(kind == DictionaryBatch ? header.Table(DictionaryData) : header, bodyLength);
        return new ArrowMessage(kind == RecordBatch, bodyLength);
    }

    private static void CheckSchema(FlatTable schema)
    {
        CheckMetadata(schema, SchemaMetadata);
        List<FlatTable> fields = [.. schema.Tables(SchemaFields)];
        for (int i = 0; i < fields.Count; i++)
        {
            // Unions and the newer types bring counts of their own, and POD5 uses none of them.
            if (fields.Count > MaxFields || fields[i].Scalar<byte>(FieldType) is UnionType or > LargeListType)
                throw FlatTable.Damaged();
            CheckMetadata(fields[i], FieldMetadata);
            fields.AddRange(fields[i].Tables(FieldChildren));
        }
    }

    private static void CheckBatch(FlatTable batch, long bodyLength)
    {
        if (batch.Has(BatchCompression))
            throw new Damage("POD5 tables with Arrow's own compression are not supported");

        // A node is a column's numbers of rows and of nulls, and no row takes less than a bit.
        if (batch.Scalars<Node>(BatchNodes).Any(node => node.Rows > 8 * (ulong)bodyLength || node.Nulls > node.Rows))
            throw FlatTable.Damaged();
    }

    private static void CheckMetadata(FlatTable owner, int field)
    {
        if (owner.Tables(field).Count() > MaxFields)
            throw FlatTable.Damaged();
    }

    private readonly record struct Node(ulong Rows, ulong Nulls);
}
