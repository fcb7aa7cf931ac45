namespace Bfdn.Hosting.Flashing;

/// <summary>All that goes on a board by cable, read and checked before the board is touched.</summary>
public sealed record Deployment(SettingsFile Settings, NetworkFile Network, FirmwareImage Image, Runtime Runtime);
