using System.Data;
using Microsoft.Data.Sqlite;

namespace Workspaces.Silo;

/// <summary>
/// Hands the statements of Orleans' provider to the queues. Its connections are never opened: they exist because
/// the provider insists on the driver's own connection type.
/// </summary>
internal sealed class QueuedDataSource(SqliteQueue readers, SqliteQueue writer) : DbDataSource
{
    public override string ConnectionString => $"Data Source={SqliteDatabase.FileName}";

    protected override DbConnection CreateDbConnection() => new Connection(this);

    protected override ValueTask<DbConnection> OpenDbConnectionAsync(CancellationToken cancellationToken = default) => new(CreateDbConnection());

    private Task<DbDataReader> Run(Sql sql) =>
        (sql.Text.StartsWith("SELECT", StringComparison.Ordinal) ? readers : writer).Run(session => session.Read(sql, Buffer));

    private static DbDataReader Buffer(DbDataReader reader)
    {
        var table = new DataTable();
        for (var i = 0; i < reader.FieldCount; i++)
        {
            table.Columns.Add(reader.GetName(i), typeof(object));
        }

        var values = new object[reader.FieldCount];
        while (reader.Read())
        {
            reader.GetValues(values);
            table.Rows.Add(values);
        }

        return table.CreateDataReader();
    }

    private sealed class Connection(QueuedDataSource source) : SqliteConnection
    {
        protected override DbCommand CreateDbCommand() => new Command(source);
    }

    private sealed class Command(QueuedDataSource source) : SqliteCommand
    {
        protected override Task<DbDataReader> ExecuteDbDataReaderAsync(CommandBehavior behavior, CancellationToken cancellationToken) =>
            source.Run(new Sql(CommandText, [.. Parameters.Cast<SqliteParameter>().Select(parameter => (parameter.ParameterName, parameter.Value))]));
    }
}
