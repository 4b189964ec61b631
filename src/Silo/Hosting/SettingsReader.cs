using System.Globalization;

namespace Workspaces.Silo;

/// <summary>Reads settings below the Workspaces section. A blank value counts as none, and a wrong one is named.</summary>
internal sealed class SettingsReader(IConfiguration configuration)
{
    public string? Text(string name) => configuration[$"Workspaces:{name}"]?.Trim() is { Length: > 0 } value ? value : null;

    /// <param name="choices">In lower case. The first is the default.</param>
    public string Choice(string name, params string[] choices) => (Text(name)?.ToLowerInvariant() ?? choices[0]) is var choice && choices.Contains(choice)
        ? choice
        : throw Wrong(name, $"{string.Join(", ", choices[..^1])} or {choices[^1]}");

    public bool Flag(string name) => Choice(name, "false", "true") == "true";

    public int Number(string name, int fallback, int least, int most) => Text(name) switch
    {
        null => fallback,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most => number,
        _ => throw Wrong(name, $"a whole number from {least} to {most}"),
    };

    /// <summary>Given either as numbered children, or as one value with commas.</summary>
    public string[] List(string name) =>
    [
        .. configuration.GetSection($"Workspaces:{name}").AsEnumerable()
            .SelectMany(item => item.Value?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? []),
    ];

    public SettingsException Wrong(string name, string expected) => SettingsException.Wrong(name, Text(name), expected);
}
