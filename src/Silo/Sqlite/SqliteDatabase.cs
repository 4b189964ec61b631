namespace Workspaces.Silo;

/// <summary>One file in write-ahead mode, with one writer.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "workspaces.db";

    private readonly string path;
    private readonly SqliteQueue writer;
    private readonly SqliteQueue listReaders;

    // Grains load through readers of their own, so that a slow search never holds up a check.
    private readonly SqliteQueue stateReaders;

    public SqliteDatabase(string path)
    {
        this.path = Path.GetFullPath(path);
        writer = SqliteQueue.Writer(this.path);
        listReaders = SqliteQueue.Readers(this.path, 2);
        stateReaders = SqliteQueue.Readers(this.path, 2);
        ForOrleans = new QueuedDataSource(stateReaders, writer);
    }

    public override Dialect Dialect => SqliteDialect.Instance;

    public override DbDataSource ForOrleans { get; }

    public override string Description => $"the SQLite database {path}";

    public override Task<List<T>> Query<T>(Sql sql, Func<DbDataReader, T> map) => listReaders.Run(session => session.Read(sql, reader =>
    {
        var rows = new List<T>();
        while (reader.Read())
        {
            rows.Add(map(reader));
        }

        return rows;
    }));

    public override Task Write(params IReadOnlyList<Sql> statements) => writer.Run(session =>
    {
        foreach (var statement in statements)
        {
            session.Execute(statement);
        }

        return statements.Count;
    });

    public override async Task<DbConnection> Connect()
    {
        DataDirectory.Create(Path.GetDirectoryName(path)!);
        var connection = SqliteSession.Open(path);
        await new Sql("PRAGMA journal_mode = WAL").Execute(connection);
        return connection;
    }

    public override void Dispose()
    {
        listReaders.Dispose();
        stateReaders.Dispose();
        writer.Dispose();
    }
}
