using System.Collections.Frozen;
using System.Security.Cryptography;

namespace Workspaces.Api;

/// <summary>The embedded styles, script and icons. An address names its content's hash, so browsers keep it for good.</summary>
internal static class Assets
{
    private const string Folder = "assets/";

    private static readonly FrozenDictionary<string, Asset> All = typeof(Assets).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Folder.Length..], Read);

    public static string Url(string name) => $"/{Folder}{name}?v={All[name].Version}";

    public static void MapAssets(this WebApplication app) => app.MapGet($"/{Folder}{{name}}", Serve).AllowAnyone().ExcludeFromDescription();

    private static IResult Serve(string name, string? v, HttpResponse response)
    {
        if (!All.TryGetValue(name, out var asset))
        {
            return TypedResults.NotFound();
        }

        // During an upgrade, a page from a newer node may ask this one for a version that it does not have.
        response.Headers.CacheControl = v == asset.Version ? "public, max-age=31536000, immutable" : "no-cache";
        response.Headers.XContentTypeOptions = "nosniff";
        return TypedResults.Bytes(asset.Bytes, asset.ContentType);
    }

    private static Asset Read(string resource)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        var type = Path.GetExtension(resource) switch
        {
            ".css" => "text/css",
            ".js" => "text/javascript",
            _ => "image/svg+xml",
        };
        return new(bytes, $"{type}; charset=utf-8", Convert.ToHexStringLower(SHA256.HashData(bytes))[..12]);
    }

    private sealed record Asset(byte[] Bytes, string ContentType, string Version);
}
