namespace Bfdn.Planner;

/// <summary>
/// Marks a buffer, a counter or an index that no later decision depends on. Two planners that differ only in such fields
/// are in the same state, which the exhaustive search relies on.
/// </summary>
[AttributeUsage(AttributeTargets.Field | AttributeTargets.Class)]
internal sealed class NotStateAttribute : Attribute;
