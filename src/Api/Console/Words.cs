using System.Globalization;
using System.Resources;

namespace Workspaces.Api;

/// <summary>The console's text, from Words.resx and its translations. A key is the English text, and is always written as a literal.</summary>
internal static class Words
{
    private static readonly ResourceManager Resources = new(typeof(Words));

    public static string T(string key, params object?[] values) => string.Format(CultureInfo.CurrentCulture, Translated(key), values);

    public static string Plural(long count, string one, string many) => T(count == 1 ? one : many, count);

    /// <summary>For a sentence that a rule wrote. It stays in English unless a translation has it as a key.</summary>
    public static string Translated(string sentence) => Resources.GetString(sentence, CultureInfo.CurrentUICulture) ?? sentence;
}
