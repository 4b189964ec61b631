namespace Workspaces.Tests;

public sealed class TempDirectory : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("workspaces-test-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
