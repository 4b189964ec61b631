using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Workspaces.Api;

/// <summary>Finds how a file is encoded: by its byte-order mark, else its shape, else the declared charset, else as Windows-1252.</summary>
internal static class CsvEncoding
{
    private static readonly Encoding[] Marked =
        [new UTF8Encoding(true), new UTF32Encoding(false, true), new UTF32Encoding(true, true), new UnicodeEncoding(false, true), new UnicodeEncoding(true, true)];

    public static Result<Encoding> Of(ReadOnlySpan<byte> file, string? charset)
    {
        if (file.StartsWith("PK\x03\x04"u8) || file.StartsWith<byte>([0xD0, 0xCF, 0x11, 0xE0]))
        {
            return Refusal.Invalid("file", "This is a workbook. Save it as CSV first.");
        }

        foreach (var encoding in Marked)
        {
            if (file.StartsWith(encoding.Preamble))
            {
                return encoding is UTF8Encoding && Scan(file) is { FirstInvalid: >= 0 and var at } ? Damaged(file, at) : encoding;
            }
        }

        // A header is ASCII, so in UTF-16 every other byte of it is zero.
        var (even, odd) = (0, 0);
        for (var index = 0; index + 1 < Math.Min(file.Length, 4096); index += 2)
        {
            (even, odd) = (even + (file[index] == 0 ? 1 : 0), odd + (file[index + 1] == 0 ? 1 : 0));
        }

        if (Math.Max(even, odd) >= "email,role".Length)
        {
            return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        var declared = charset is null ? null : Named(charset);
        return (declared, Scan(file)) switch
        {
            (null, _) when charset is not null => Refusal.Invalid("Content-Type", "Its charset is not known. Leave it out, or save the file as UTF-8."),
            (not (null or UTF8Encoding or ASCIIEncoding), _) => declared,
            (_, { FirstInvalid: < 0 }) => Encoding.UTF8,
            (_, { AnyMultibyte: true, FirstInvalid: var at }) => Damaged(file, at),
            _ => Named("windows-1252")!,
        };
    }

    private static Encoding? Named(string charset) => CodePagesEncodingProvider.Instance.GetEncoding(charset)
        ?? Marked.Append(Encoding.Latin1).Append(Encoding.ASCII).FirstOrDefault(encoding => encoding.WebName.Equals(charset, StringComparison.OrdinalIgnoreCase));

    private static (int FirstInvalid, bool AnyMultibyte) Scan(ReadOnlySpan<byte> file)
    {
        var (firstInvalid, anyMultibyte) = (-1, false);
        for (var at = Utf8.IsValid(file) ? file.Length : 0; at < file.Length;)
        {
            var valid = Rune.DecodeFromUtf8(file[at..], out _, out var length) == OperationStatus.Done;
            (firstInvalid, anyMultibyte) = (!valid && firstInvalid < 0 ? at : firstInvalid, anyMultibyte || (valid && length > 1));
            at += length;
        }

        return (firstInvalid, anyMultibyte);
    }

    private static Refusal Damaged(ReadOnlySpan<byte> file, int at) => Refusal.Invalid(
        LineErrors.Field(1 + Math.Max(file[..at].Count((byte)'\n'), file[..at].Count((byte)'\r'))),
        "This is not UTF-8, though other parts of the file are. Save the file as UTF-8, or name its charset in Content-Type.");
}
