using MailKit.Security;
using MimeKit;

namespace Workspaces.Api;

/// <summary>The SMTP server under Workspaces:Mail. A class rather than a record, so that printing it cannot show the password.</summary>
internal sealed class MailSettings
{
    public required string Host { get; init; }
    public required int Port { get; init; }
    public required SecureSocketOptions Security { get; init; }
    public required MailboxAddress From { get; init; }
    public string? Username { get; init; }
    public string? Password { get; init; }

    /// <summary>Null when mail is off, which it is until something is set.</summary>
    public static MailSettings? Read(IConfiguration configuration)
    {
        var section = configuration.GetSection("Workspaces:Mail");
        if (section.GetChildren().All(setting => string.IsNullOrWhiteSpace(setting.Value)))
        {
            return null;
        }

        var (security, usualPort) = Value("Security")?.ToLowerInvariant() switch
        {
            null or "starttls" => (SecureSocketOptions.StartTls, 587),
            "tls" => (SecureSocketOptions.SslOnConnect, 465),
            "none" => (SecureSocketOptions.None, 25),
            _ => throw Wrong("Security", "starttls, tls or none"),
        };
        var password = section["Password"] is { Length: > 0 } given ? given : null;
        if ((Value("Username") is null) != (password is null))
        {
            throw new SettingsException("The settings Workspaces:Mail:Username and Workspaces:Mail:Password go together. Set both, or neither.");
        }

        return new()
        {
            Host = Value("Host") is { } host && Uri.CheckHostName(host) != UriHostNameType.Unknown
                ? host
                : throw Wrong("Host", "the name or address of an SMTP server, without a port"),
            Port = Value("Port") is not { } port ? usualPort
                : ushort.TryParse(port, out var number) && number > 0 ? number
                : throw Wrong("Port", "a whole number from 1 to 65535"),
            Security = security,
            From = MailboxAddress.TryParse(Value("From") ?? "", out var from) && EmailAddress.Parse(from.Address) is not null
                ? from
                : throw Wrong("From", "an address, such as workspaces@example.com or Workspaces <workspaces@example.com>"),
            Username = Value("Username"),
            Password = password,
        };

        string? Value(string name) => section[name]?.Trim() is { Length: > 0 } value ? value : null;

        SettingsException Wrong(string name, string expected) => SettingsException.Wrong($"Mail:{name}", Value(name), expected);
    }
}
