package io.spillway.tiers.nvm;

/** What is under way for a key between the heap and the engines. */
sealed interface InFlight permits PutToken, DeleteTombstone, GetContext {}
