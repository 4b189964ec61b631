using System.Text;

namespace Workspaces.Api;

/// <summary>Reads a file of members as people and spreadsheets save one. It knows nothing of any workspace.</summary>
internal sealed class MemberFile
{
    private const int MaxLinesAboveHeader = 100;
    private const int MaxGroupSpellings = 10 * Limits.GroupsInWorkspace;

    private static readonly char[] Separators = [',', ';', '\t', '|'];

    private readonly Dictionary<Column, int> columns = [];
    private readonly HashSet<string> groupNames = [];
    private int width;

    private enum Column
    {
        UserId,
        Email,
        Role,
        Name,
        Groups,
    }

    public static Refusal TooLarge { get; } = new(RefusalKind.TooLarge, "payload_too_large", "An import can be at most 20 MiB and 100,000 rows. Split the file.");

    /// <summary>The rows that could be read.</summary>
    public List<ImportRow> Rows { get; } = [];

    public LineErrors Errors { get; } = new();

    public static async Task<Result<MemberFile>> Read(Stream file, string? charset, CancellationToken cancellationToken)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[64 * 1024];
        while (await file.ReadAsync(buffer, cancellationToken) is > 0 and var read)
        {
            if (bytes.Length + read > Limits.ImportBytes)
            {
                return TooLarge;
            }

            bytes.Write(buffer, 0, read);
        }

        var (encoding, refusal) = CsvEncoding.Of(bytes.GetBuffer().AsSpan(0, (int)bytes.Length), charset);
        bytes.Position = 0;
        return refusal ?? new MemberFile().Read(bytes, encoding);
    }

    private static Column? ColumnCalled(string heading) => Text.Fold(string.Concat(heading.Where(char.IsLetterOrDigit))) switch
    {
        "userid" => Column.UserId,
        "email" or "emailaddress" => Column.Email,
        "role" => Column.Role,
        "name" or "displayname" or "fullname" => Column.Name,
        "groups" or "group" => Column.Groups,
        _ => null,
    };

    private Result<MemberFile> Read(Stream bytes, Encoding encoding)
    {
        using var text = new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false);
        for (var line = 1; line <= MaxLinesAboveHeader && text.ReadLine() is { } candidate; line++)
        {
            foreach (var separator in Separators)
            {
                var header = CsvRecords.Read(new StringReader(candidate), separator).FirstOrDefault()?.Cells.Select(ColumnCalled).ToArray() ?? [];
                if (header.Contains(Column.Role) && (header.Contains(Column.Email) || header.Contains(Column.UserId)))
                {
                    return Note(header, line) ?? Read(CsvRecords.Read(text, separator, line));
                }
            }
        }

        return Refusal.Invalid(LineErrors.Field(1), "No header was found. A line near the top must name the columns role and email (or userId), such as: email,role,name,groups");
    }

    private Refusal? Note(Column?[] header, int line)
    {
        width = header.Length;
        foreach (var (index, column) in header.Index())
        {
            if (column is { } known && !columns.TryAdd(known, index))
            {
                return Refusal.Invalid(LineErrors.Field(line), $"Columns {columns[known] + 1} and {index + 1} both mean {known.Spell()}. Remove or rename one.");
            }
        }

        return null;
    }

    private Result<MemberFile> Read(IEnumerable<CsvRecord> records)
    {
        foreach (var (index, record) in records.Index())
        {
            if (index == Limits.ImportRows)
            {
                return TooLarge;
            }

            if ((record.Error ?? Add(record)) is { } error)
            {
                Errors.Add(record.Line, error);
            }
        }

        return this;
    }

    /// <returns>What is wrong with it, if it is not added.</returns>
    private string? Add(CsvRecord record)
    {
        if (record.Cells.Skip(width).Any(cell => cell.Length > 0))
        {
            return $"This row has more cells than the header's {width}. Put quotes around a cell that holds the separator.";
        }

        var fields = new Fields();
        var row = new ImportRow(
            record.Line,
            fields.Optional<UserId>("userId", Cell(Column.UserId)),
            fields.Optional<EmailAddress>("email", Cell(Column.Email)),
            fields.Choice<Role>("role", Cell(Column.Role)?.ToLowerInvariant()),
            fields.OptionalName("name", Cell(Column.Name)),
            columns.ContainsKey(Column.Groups) ? Groups(fields, Cell(Column.Groups) ?? "") : null);
        if (Cell(Column.UserId) is null && Cell(Column.Email) is null)
        {
            fields.Add("email", "A row needs an address or a userId.");
        }

        if (fields.Refusal is null)
        {
            Rows.Add(row);
        }

        return fields.Refusal?.Detail;

        string? Cell(Column column) =>
            columns.TryGetValue(column, out var index) && record.Cells.ElementAtOrDefault(index) is { Length: > 0 } cell ? Cells.Unguard(cell) : null;
    }

    /// <summary>Rows share their names, so a file of many short names stays small in memory.</summary>
    private string[] Groups(Fields fields, string cell)
    {
        var names = new HashSet<string>();
        foreach (var name in Cells.Split(cell).Select(name => fields.Name("groups", name)).TakeWhile(name => name is not null))
        {
            if (!groupNames.TryGetValue(name, out var shared) && groupNames.Count == MaxGroupSpellings)
            {
                fields.Add("groups", "The file names far more groups than a workspace can have.");
                break;
            }

            groupNames.Add(shared ?? name);
            names.Add(shared ?? name);
        }

        return [.. names];
    }
}
