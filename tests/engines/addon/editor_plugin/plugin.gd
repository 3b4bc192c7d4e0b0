@tool
extends EditorPlugin
## Looks at the sample as a user of the editor would, prints what it finds, and quits.


func _ready() -> void:
	await get_tree().create_timer(3.0).timeout
	EditorInterface.open_scene_from_path("res://main.tscn")
	EditorInterface.set_main_screen_editor("2D")
	var fighter: RetrocelSprite2D = EditorInterface.get_edited_scene_root().get_node("Fighter")
	EditorInterface.edit_node(fighter)
	await get_tree().create_timer(3.0).timeout
	var found := {"tick": fighter.get_tick(), "menus": []}
	for menu: OptionButton in EditorInterface.get_inspector().find_children("*", "OptionButton", true, false):
		found.menus.append(range(menu.item_count).map(menu.get_item_text))
	get_tree().root.get_texture().get_image().save_png("res://editor.shot.png")
	found.sources = _sources()
	found.stored = [_stored_time(fighter)]
	fighter.playing = false
	found.stored.append(_stored_time(fighter))
	fighter.playing = true
	EditorInterface.save_scene_as("res://main.tscn", false)
	EditorInterface.set_main_screen_editor("Script")
	EditorInterface.get_script_editor().goto_help("class_name:RetrocelSprite2D")
	await get_tree().create_timer(3.0).timeout
	var pages := EditorInterface.get_script_editor().find_children("*", "RichTextLabel", true, false)
	found.help = " ".join(pages.map(func(page: RichTextLabel) -> String: return page.get_parsed_text()))
	get_tree().root.get_texture().get_image().save_png("res://help.shot.png")
	print("found ", JSON.stringify(found))
	get_tree().quit()


## Returns what a game stores after each of the inspector's dialogs.
func _sources() -> Array:
	var game := RetrocelGame.new()
	var choices := [
		["source", ProjectSettings.globalize_path("res://game.tres")],
		["source_folder", ProjectSettings.globalize_path("res://addons")],
		["source", "/elsewhere/game.nds"],
	]
	var sources := []
	for choice: Array in choices:
		game.set(choice[0], choice[1])
		sources.append(game.source.trim_suffix("/"))
	return sources


func _stored_time(sprite: Node) -> Array:
	var scene := PackedScene.new()
	scene.pack(sprite)
	var state := scene.get_state()
	var names := []
	for property in state.get_node_property_count(0):
		names.append(String(state.get_node_property_name(0, property)))
	return names.filter(func(name: String) -> bool: return name in ["tick", "frame", "_state"])
