namespace Bfdn.Emulator.Scenarios;

/// <summary>How the command line applies a part of the offered API, without <see cref="MissionSetup"/> becoming part of that.</summary>
public interface ISetupPart
{
    /// <exception cref="ArgumentException">A value is out of range, or does not suit the setup.</exception>
    MissionSetup ApplyTo(MissionSetup setup);
}
