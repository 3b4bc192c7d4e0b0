-- Takes the place of LÖVE's loop: it steps the game by the game's ticks, and saves each frame.

function love.run()
  return function()
    local canvas, ticks, hertz = love.graphics.newCanvas(400, 200), tonumber(arg[2]), tonumber(arg[3])
    for tick = 0, ticks - 1 do
      love.update((tick == 0 and 0.5 or 1) / hertz)
      canvas:renderTo(function()
        love.graphics.clear(0x20 / 255, 0x20 / 255, 0x40 / 255)
        love.draw()
      end)
      local file = assert(io.open(("%.6f.shot.png"):format((tick + 0.5) / hertz), "wb"))
      file:write(canvas:newImageData():encode("png"):getString())
      file:close()
    end
    return 0
  end
end

function love.errorhandler(message)
  io.stderr:write(message, "\n")
  os.exit(1)
end
