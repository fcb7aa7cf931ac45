using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Bfdn.Hosting.Http;

/// <summary>Stands before every route, and keeps out strangers and the other sites that the operator's browser has open.</summary>
public sealed class HttpGuard(string? token)
{
    /// <summary>A browser sends this to another origin only after a preflight, which is never granted.</summary>
    public const string IntentHeader = "X-Bfdn";

    private readonly byte[]? _digest = token is null ? null : Digest(token);

    public static Task Refuse(HttpContext context, int status, string why) => Results.Text(why, statusCode: status).ExecuteAsync(context);

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        IHeaderDictionary headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";

        // Another site can point its own name at this machine, but its pages then still ask for that name.
        if (_digest is null && !IsLoopback(request.Host.Host))
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "without a token, only localhost and loopback addresses are served.");
        }

        if (request.Headers.Origin.Count > 0 && request.Headers.Origin.ToString().Split("://", 2)[^1] != request.Host.Value)
        {
            return Refuse(context, StatusCodes.Status403Forbidden, "requests from other sites are not served.");
        }

        bool reads = HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method);
        if (_digest is not null && !Bears(request))
        {
            // A query turns a token's '+' into a space, which no token has.
            return reads && Matches(request.Query["token"].ToString().Replace(' ', '+')) ? SignIn(context, next) : Unauthorized(context);
        }

        return reads || request.Headers.ContainsKey(IntentHeader)
            ? next(context)
            : Refuse(context, StatusCodes.Status403Forbidden, $"a control needs the header '{IntentHeader}: 1'.");
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    /// <summary>Browsers share cookies between the ports of a host, and a machine can have several planners.</summary>
    private static string CookieName(HttpContext context) => $"bfdn-{context.Connection.LocalPort}";

    private static Task Unauthorized(HttpContext context)
    {
        context.Response.Headers.WWWAuthenticate = "Bearer";
        return Refuse(context, StatusCodes.Status401Unauthorized,
            "send the token as 'Authorization: Bearer TOKEN', or open /?token=TOKEN in a browser.");
    }

    /// <summary>A browser cannot add a header to a page's address, so it shows the token once and gets a cookie.</summary>
    private Task SignIn(HttpContext context, RequestDelegate next)
    {
        context.Response.Cookies.Append(CookieName(context), token!, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict });
        return next(context);
    }

    private bool Bears(HttpRequest request) =>
        (request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var given]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase) && Matches(given))
        || Matches(request.Cookies[CookieName(request.HttpContext)]);

    private bool Matches(string? given) => given is not null && CryptographicOperations.FixedTimeEquals(Digest(given), _digest);
}
