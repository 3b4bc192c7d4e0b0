extends SceneTree
## Prints what a script or a scene could rely on in the add-on's classes, as the engine knows them.

var facts: Array[String] = []


func _initialize() -> void:
	for owner in ClassDB.get_class_list():
		if owner.begins_with("Retrocel"):
			_describe(owner)
	print("facts ", JSON.stringify(facts))
	quit()


func _describe(owner: String) -> void:
	facts.append("%s extends %s" % [owner, ClassDB.get_parent_class(owner)])
	for method in ClassDB.class_get_method_list(owner, true):
		if method.name.begins_with("_"):
			continue
		var call := "%s, %d optional" % [_signature(method), method.default_args.size()]
		facts.append("%s: func %s -> %s" % [owner, call, _type(method.return)])
	for event in ClassDB.class_get_signal_list(owner, true):
		facts.append("%s: signal %s" % [owner, _signature(event)])
	for constant in ClassDB.class_get_integer_constant_list(owner, true):
		facts.append("%s: const %s = %d" % [owner, constant, ClassDB.class_get_integer_constant(owner, constant)])
	for property in ClassDB.class_get_property_list(owner, true):
		if property.usage & (PROPERTY_USAGE_GROUP | PROPERTY_USAGE_SUBGROUP):
			continue
		# A scene omits a property that has its default, so the default is part of the interface.
		var default := var_to_str(ClassDB.class_get_property_default_value(owner, property.name))
		facts.append("%s: var %s: %s = %s" % [owner, property.name, _type(property), default])


func _signature(method: Dictionary) -> String:
	return "%s(%s)" % [method.name, ", ".join(method.args.map(_type))]


func _type(value: Dictionary) -> String:
	if value.usage & PROPERTY_USAGE_NIL_IS_VARIANT:
		return "Variant"
	return value.class_name if value.class_name else type_string(value.type)
