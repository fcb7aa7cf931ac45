using System.Text.Json;

namespace Bfdn.Hosting;

/// <summary>The words by which commands, routes, the status and metrics name the members of an enum.</summary>
public static class EnumWords
{
    /// <summary>For example, CarriedBack is "carried-back". So renaming a member changes what users see.</summary>
    public static string ToWord(this Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
